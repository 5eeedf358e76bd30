<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-hodo">
    <comment>Hodo drawing</comment>
    <sub-class-of type="application/json"/>
    <icon name="hodo"/>
    <glob pattern="*.hodo"/>
  </mime-type>
</mime-info>
