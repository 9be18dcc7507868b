from etdgui.cli.main import main

main()
