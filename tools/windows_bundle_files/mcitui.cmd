@echo off
rem The mcitui command. Double-clicked, it opens the start screen.
setlocal DisableDelayedExpansion
if not exist "%~dp0python\python.exe" goto not_extracted

rem Incidents and settings stay outside this folder, so that replacing it keeps them.
if not defined MCITUI_HOME for %%F in ("%~dp0..\mcitui-data") do set "MCITUI_HOME=%%~fF"
if "%~1"=="" goto double_clicked
if /i "%~1"=="--window" goto double_clicked
"%~dp0python\python.exe" -m mcitui %*
exit /b %errorlevel%

:double_clicked
title mcitui
if not exist "%MCITUI_HOME%" mkdir "%MCITUI_HOME%"
if not exist "%MCITUI_HOME%" goto read_only
rem Exports go under the current folder.
pushd "%MCITUI_HOME%"
"%~dp0python\python.exe" -m mcitui %2
set "code=%errorlevel%"
popd
if not "%code%"=="0" goto keep_window
if /i "%~2"=="doctor" goto keep_window
exit /b 0

:not_extracted
echo mcitui cannot run from inside its zip. Right-click the zip, choose Extract All,
echo and start mcitui from the new folder.
set "code=1"
goto keep_window

:read_only
echo mcitui cannot save here. Move its folder to the Desktop or to an unlocked USB stick.
set "code=1"

:keep_window
pause
exit /b %code%
