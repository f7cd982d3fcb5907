@echo off
rem Runs an installed Maven 3.8 or newer, or else the one pinned in .mvn\maven.properties, which it downloads once.
setlocal

call mvn -B -v 2>nul | findstr /r /c:"Apache Maven 3\.[89]\." /c:"Apache Maven 3\.[1-9][0-9]\." /c:"Apache Maven [4-9]\." >nul
if errorlevel 1 goto pinned
call mvn %*
exit /b %errorlevel%

:pinned
for /f "usebackq tokens=1,* delims==" %%a in ("%~dp0.mvn\maven.properties") do set "PINNED_%%a=%%b"
if not defined MVNW_SITE set "MVNW_SITE=%PINNED_site%"
if not defined MAVEN_USER_HOME set "MAVEN_USER_HOME=%USERPROFILE%\.m2"
set "MVNW_CACHE=%MAVEN_USER_HOME%\wrapper"
set "MVNW_MAVEN=%MVNW_CACHE%\apache-maven-%PINNED_version%\bin\mvn.cmd"
if exist "%MVNW_MAVEN%" goto run

set "MVNW_URL=%MVNW_SITE%/%PINNED_version%/binaries/apache-maven-%PINNED_version%-bin.zip"
echo mvnw: downloading %MVNW_URL% 1>&2
powershell -NoProfile -Command ^
  "$ErrorActionPreference = 'Stop'; $ProgressPreference = 'SilentlyContinue';" ^
  "$zip = Join-Path $env:TEMP ([guid]::NewGuid().ToString() + '.zip');" ^
  "Invoke-WebRequest -UseBasicParsing $env:MVNW_URL -OutFile $zip;" ^
  "if ((Get-FileHash $zip -Algorithm SHA512).Hash -ne $env:PINNED_zipSha512) { throw 'Wrong checksum' };" ^
  "Expand-Archive $zip $env:MVNW_CACHE -Force; Remove-Item $zip"
if not errorlevel 1 goto run
echo mvnw: the download failed. Install Maven 3.8 or newer, or set MVNW_SITE to a mirror. 1>&2
exit /b 1

:run
call "%MVNW_MAVEN%" %*
exit /b %errorlevel%
