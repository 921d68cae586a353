from mcitui.cli import main

main()
