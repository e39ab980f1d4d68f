"""Money lines, profit, and cut-offs."""

from xlreliab.profit.cutoffs import Cutoff, cutoff
from xlreliab.profit.lines import MoneyRow, charges_of
from xlreliab.profit.rate import ProfitRate

__all__ = ["Cutoff", "MoneyRow", "ProfitRate", "charges_of", "cutoff"]
