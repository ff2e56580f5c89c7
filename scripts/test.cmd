@echo off
rem Sets up .venv and runs the tests. Arguments go to pytest.
setlocal
cd /d "%~dp0.."
call scripts\lib.cmd dev
if errorlevel 1 exit /b 1
set PYTHONUTF8=1
.venv\Scripts\python.exe -m pytest --numprocesses auto --dist worksteal %*
