@echo off
rem Makes the bundle, where it now is, open this user's .sbfem files.
reg add "HKCU\Software\Classes\.sbfem" /ve /d "sbfem-gui.model" /f
reg add "HKCU\Software\Classes\sbfem-gui.model\DefaultIcon" /ve /d "%~dp0sbfem-gui.exe,0" /f
reg add "HKCU\Software\Classes\sbfem-gui.model\shell\open\command" /ve /d "\"%~dp0sbfem-gui.exe\" \"%%1\"" /f
