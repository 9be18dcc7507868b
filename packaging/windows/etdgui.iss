; UNTRIED: nobody has run this recipe on Windows yet.
; After `python packaging\build.py`, compile it with Inno Setup 6:  iscc /DVersion=1.0.0 packaging\windows\etdgui.iss
; Uninstalling leaves the office's data folder alone.

[Setup]
AppId=etdgui
AppName=etdgui
AppVersion={#Version}
DefaultDirName={autopf}\etdgui
DisableProgramGroupPage=yes
PrivilegesRequired=lowest
PrivilegesRequiredOverridesAllowed=dialog
ArchitecturesAllowed=x64compatible
ArchitecturesInstallIn64BitMode=x64compatible
SourceDir=..\..
OutputDir=dist
OutputBaseFilename=etdgui-{#Version}-setup
SetupIconFile=build\etdgui.ico
UninstallDisplayIcon={app}\etdgui.exe
WizardStyle=modern

[Tasks]
Name: desktopicon; Description: "Put an icon on the desktop"; Flags: unchecked

[InstallDelete]
Type: filesandordirs; Name: "{app}\_internal"

[Files]
Source: "dist\etdgui\*"; DestDir: "{app}"; Flags: recursesubdirs ignoreversion

[Icons]
Name: "{autoprograms}\etdgui"; Filename: "{app}\etdgui.exe"
Name: "{autodesktop}\etdgui"; Filename: "{app}\etdgui.exe"; Tasks: desktopicon

[Run]
Filename: "{app}\etdgui.exe"; Description: "Start etdgui"; Flags: postinstall nowait skipifsilent
