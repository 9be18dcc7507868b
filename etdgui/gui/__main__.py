from etdgui.gui.main import main

raise SystemExit(main())
