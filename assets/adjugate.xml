<?xml version="1.0" encoding="UTF-8"?>
<!-- The model formats that shared-mime-info does not know. -->
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-ply">
    <comment>PLY 3D model</comment>
    <glob pattern="*.ply"/>
    <magic priority="60">
      <match type="string" offset="0" value="ply\nformat "/>
      <match type="string" offset="0" value="ply\r\nformat "/>
    </magic>
  </mime-type>
  <mime-type type="application/vnd.autodesk.fbx">
    <comment>FBX 3D model</comment>
    <glob pattern="*.fbx"/>
    <magic priority="60">
      <match type="string" offset="0" value="Kaydara FBX Binary"/>
      <match type="string" offset="0" value="; FBX "/>
    </magic>
  </mime-type>
  <mime-type type="model/vnd.collada+xml">
    <comment>COLLADA 3D model</comment>
    <sub-class-of type="application/xml"/>
    <root-XML namespaceURI="http://www.collada.org/2005/11/COLLADASchema" localName="COLLADA"/>
    <glob pattern="*.dae"/>
  </mime-type>
  <mime-type type="model/x-off">
    <comment>OFF 3D model</comment>
    <glob pattern="*.off"/>
  </mime-type>
</mime-info>
