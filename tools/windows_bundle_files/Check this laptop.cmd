@call "%~dp0mcitui.cmd" --window doctor
