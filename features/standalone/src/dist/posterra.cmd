@echo off
rem Runs a Posterra command. JAVA_HOME chooses the Java. JAVA_OPTS holds options for it, such as -Xmx4g.
setlocal
set "POSTERRA_JAVA=java"
if defined JAVA_HOME set "POSTERRA_JAVA=%JAVA_HOME%\bin\java"
"%POSTERRA_JAVA%" -version >nul 2>&1
if errorlevel 1 (
    echo error: Cannot find Java. Install Java 17 or later, or set JAVA_HOME. 1>&2
    exit /b 1
)
"%POSTERRA_JAVA%" -XX:MaxRAMPercentage=70 -XX:-UsePerfData %JAVA_OPTS% -jar "%~dp0lib\launcher.jar" %*
exit /b %errorlevel%
