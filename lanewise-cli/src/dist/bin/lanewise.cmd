@echo off
rem Runs an unpacked Lanewise on Windows.
setlocal
set "lib=%~dp0..\lib"
set "jdk="
if defined JAVA_HOME call :try "%JAVA_HOME%"
for %%j in (java.exe) do if not "%%~$PATH:j"=="" call :try "%%~dp$PATH:j.."
for %%v in ("Eclipse Adoptium" Java Microsoft Zulu "Amazon Corretto") do (
  for /d %%d in ("%ProgramFiles%\%%~v\*") do call :try "%%~d"
)
for /d %%d in ("%USERPROFILE%\.jdks\*") do call :try "%%~d"
if not defined jdk (
  echo lanewise: no JDK 25 or later was found in JAVA_HOME, on the PATH or in the usual folders. 1>&2
  echo lanewise: Install one from adoptium.net, or set JAVA_HOME. 1>&2
  exit /b 2
)
rem A JVM that cannot start exits with 1, which would pass for a failed shader. Most often it was given a second collector.
set "fitted="
set "unusual="
for %%v in (JAVA_TOOL_OPTIONS JDK_JAVA_OPTIONS _JAVA_OPTIONS LANEWISE_JAVA_OPTS) do if defined %%v set "unusual=yes"
if defined unusual (
  call :starts >nul 2>&1 || set "fitted=-XX:-UseSerialGC"
  call :starts >nul 2>&1 || (echo lanewise: Java cannot start: 1>&2 & call :starts 1>&2 & exit /b 2)
)
"%jdk%\bin\java.exe" "@%lib%\jvm.options" %fitted% %LANEWISE_JAVA_OPTS% -cp "%lib%\*" dev.lanewise.cli.Main %*
exit /b %errorlevel%

:starts
"%jdk%\bin\java.exe" "@%lib%\jvm.options" %fitted% %LANEWISE_JAVA_OPTS% -version
exit /b %errorlevel%

:try
if defined jdk exit /b
if not exist "%~1\bin\java.exe" exit /b
if not exist "%~1\release" exit /b
for /f "usebackq tokens=1,2 delims==" %%a in ("%~1\release") do if "%%a"=="JAVA_VERSION" (
  for /f "delims=.-" %%m in ("%%~b") do if %%m geq 25 set "jdk=%~1"
)
exit /b
