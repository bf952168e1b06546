@echo off
rem Runs Millrace from an unpacked archive. It needs a JDK 25 or newer, in JAVA_HOME or on the PATH.
setlocal DisableDelayedExpansion
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
"%JAVA%" -XX:+IgnoreUnrecognizedVMOptions -XX:+PrintFlagsFinal -version 2>nul | findstr /c:"AOTCacheOutput" >nul
if errorlevel 1 (
    echo millrace: no JDK 25 or newer was found. Install one from https://adoptium.net and set JAVA_HOME to it. 1>&2
    exit /b 1
)
"%JAVA%" -XX:+UseSerialGC -Xms24m -Xmn12m -XX:-UsePerfData -XX:+DisplayVMOutputToStderr -Xlog:disable %MILLRACE_OPTS% -jar "%~dp0..\lib\millrace-cli.jar" %*
exit /b %errorlevel%
