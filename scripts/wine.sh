# shellcheck shell=bash
# Wine for the tests, on top of build.sh.

# start_wine FOLDER: moves there, and starts a Windows 10 in it. At exit, both are removed.
start_wine() {
  # Without the preloader, a heap at a random address may take a page that Wine needs.
  need wine wine64 wine64-preloader
  export WINEPREFIX=$1/wine WINEDEBUG=-all,err+virtual LC_ALL=C.UTF-8
  # Wine would offer to download .NET and a browser, and add to the user's menus.
  export WINEDLLOVERRIDES='mscoree,mshtml,winemenubuilder.exe='
  trap 'wineserver -k || true; wineserver -w; rm -rf "${WINEPREFIX%/*}"' EXIT
  cd "$1" && mkdir wine || return
  # Otherwise every program would wait for Wine to start anew.
  wineserver --persistent
  # Into a file, since Wine's services would hold a pipe open.
  wine winecfg -v win10 >boot.log 2>&1 || { cat boot.log && false; }
}
