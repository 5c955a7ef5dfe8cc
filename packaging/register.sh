#!/bin/sh
# Adds the bundle, where it now is, to this user's menu, and makes it open .sbfem files.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
data=${XDG_DATA_HOME:-$HOME/.local/share}
mkdir -p "$data/applications" "$data/mime/packages" "$data/icons/hicolor/scalable/apps"
{
    grep -v '^Exec=' "$here/sbfem-gui.desktop"
    printf 'Exec="%s/sbfem-gui" %%f\n' "$here"
} >"$data/applications/sbfem-gui.desktop"
cp "$here/sbfem-gui.xml" "$data/mime/packages/"
cp "$here/sbfem-gui.svg" "$data/icons/hicolor/scalable/apps/"
if command -v update-mime-database >/dev/null; then update-mime-database "$data/mime"; fi
if command -v update-desktop-database >/dev/null; then update-desktop-database "$data/applications"; fi
echo "Registered $here/sbfem-gui"
