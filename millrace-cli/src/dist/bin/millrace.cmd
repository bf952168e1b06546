@echo off
rem Runs Millrace from an unpacked archive. MILLRACE_OPTS adds JVM flags.
rem Delayed expansion would eat each "!" of a launch line.
setlocal DisableDelayedExpansion
call :find_jar

set "MILLRACE_JAVA="
if not defined JAVA_HOME goto search
set "MILLRACE_JDK=%JAVA_HOME:"=%"
call :try_jdk
if defined MILLRACE_JAVA goto run

:search
for %%F in ("%ProgramFiles%\Eclipse Adoptium" "%ProgramFiles%\Java" "%ProgramFiles%\Microsoft" "%USERPROFILE%\.jdks") do (
    set "MILLRACE_JDKS=%%~F"
    call :try_folder
)
if defined MILLRACE_JAVA goto run

rem The java on the PATH is often a stub outside its JDK, so it is asked whether it can load the command.
for %%J in (java.exe) do set "MILLRACE_JAVA=%%~$PATH:J"
if not defined MILLRACE_JAVA goto missing
"%MILLRACE_JAVA%" --dry-run -jar "%MILLRACE_JAR%" >nul 2>nul
if errorlevel 1 goto missing

:run
rem Media lives off the heap, so a small young generation keeps resident memory low. JVM logs stay off standard output.
set "MILLRACE_FLAGS=-XX:+UseSerialGC -Xms24m -Xmn12m -XX:-UsePerfData -XX:+DisplayVMOutputToStderr -Xlog:disable"
rem Compiling a kernel or a large method again inside each of its callers would cost most of a second, and gain nothing.
set "MILLRACE_KERNELS=-XX:CompileCommand=dontinline,dev.millrace.video.internal.convert"
set "MILLRACE_FLAGS=%MILLRACE_FLAGS% -XX:CompileCommand=quiet -XX:InlineSmallCode=500"
set "MILLRACE_FLAGS=%MILLRACE_FLAGS% %MILLRACE_KERNELS%.kernel.Vector*::* %MILLRACE_KERNELS%.kernel.PlainKernels::*"
"%MILLRACE_JAVA%" %MILLRACE_FLAGS% %MILLRACE_OPTS% -jar "%MILLRACE_JAR%" %*
exit /b %errorlevel%

:missing
>&2 echo millrace: no JDK 25 or newer was found. Install one from https://adoptium.net and, if it is in an unusual place, set JAVA_HOME to it.
exit /b 1

rem Only a subroutine is sure to know this file's folder when the command's name was typed in quotes.
:find_jar
set "MILLRACE_JAR=%~dp0..\lib\millrace-cli.jar"
exit /b

:try_folder
if not exist "%MILLRACE_JDKS%" exit /b
pushd "%MILLRACE_JDKS%"
for /d %%D in (*) do (
    set "MILLRACE_JDK=%%~fD"
    call :try_jdk
)
popd
exit /b

rem Takes MILLRACE_JDK if it is the first that is new enough. Reading its release file spares starting a JVM to ask.
:try_jdk
if defined MILLRACE_JAVA exit /b
if not exist "%MILLRACE_JDK%\bin\java.exe" exit /b
if not exist "%MILLRACE_JDK%\release" exit /b
set "MILLRACE_JDK_VERSION=0"
for /f "usebackq tokens=1,2 delims==" %%K in ("%MILLRACE_JDK%\release") do if "%%K"=="JAVA_VERSION" set "MILLRACE_JDK_VERSION=%%~L"
for /f "delims=.-" %%V in ("%MILLRACE_JDK_VERSION%") do set "MILLRACE_JDK_VERSION=%%V"
if %MILLRACE_JDK_VERSION% GEQ 25 set "MILLRACE_JAVA=%MILLRACE_JDK%\bin\java.exe"
exit /b
