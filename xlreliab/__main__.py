from xlreliab.commands.cli import main

main()
