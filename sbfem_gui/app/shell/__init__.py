"""The window around the tabs: menus, the start page, files, recovery and crashes."""
