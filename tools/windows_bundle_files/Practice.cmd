@call "%~dp0mcitui.cmd" --window demo
