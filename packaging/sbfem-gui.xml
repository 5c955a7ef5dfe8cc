<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-sbfem">
    <comment>sbfem model</comment>
    <sub-class-of type="application/json"/>
    <icon name="sbfem-gui"/>
    <glob pattern="*.sbfem"/>
  </mime-type>
</mime-info>
