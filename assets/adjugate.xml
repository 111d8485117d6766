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
  <mime-type type="model/x-collada+zip">
    <comment>Zipped COLLADA 3D model</comment>
    <sub-class-of type="application/zip"/>
    <glob pattern="*.zae"/>
  </mime-type>
  <mime-type type="model/x-vrm">
    <comment>VRM avatar</comment>
    <sub-class-of type="model/gltf-binary"/>
    <glob pattern="*.vrm"/>
  </mime-type>
  <mime-type type="model/step">
    <comment>STEP 3D model</comment>
    <sub-class-of type="text/plain"/>
    <glob pattern="*.step"/>
    <glob pattern="*.stp"/>
  </mime-type>
  <mime-type type="model/x-ifc">
    <comment>IFC building model</comment>
    <sub-class-of type="text/plain"/>
    <glob pattern="*.ifc"/>
  </mime-type>
  <mime-type type="application/vnd.las">
    <comment>LAS point cloud</comment>
    <glob pattern="*.las"/>
  </mime-type>
  <mime-type type="application/vnd.laszip">
    <comment>LAZ point cloud</comment>
    <glob pattern="*.laz"/>
  </mime-type>
  <mime-type type="application/x-pcd">
    <comment>PCD point cloud</comment>
    <glob pattern="*.pcd"/>
    <magic priority="60">
      <match type="string" offset="0" value="# .PCD"/>
      <match type="string" offset="0:256" value="\nFIELDS "/>
    </magic>
  </mime-type>
  <mime-type type="text/x-point-list">
    <comment>List of 3D points</comment>
    <sub-class-of type="text/plain"/>
    <glob pattern="*.pts"/>
    <glob pattern="*.xyz"/>
  </mime-type>
  <mime-type type="model/x-spz">
    <comment>SPZ Gaussian splats</comment>
    <glob pattern="*.spz"/>
  </mime-type>
  <mime-type type="model/x-splat">
    <comment>Gaussian splats</comment>
    <glob pattern="*.splat"/>
  </mime-type>
  <mime-type type="model/x-sog+zip">
    <comment>SOG Gaussian splats</comment>
    <sub-class-of type="application/zip"/>
    <glob pattern="*.sog"/>
  </mime-type>
  <mime-type type="application/x-amf-3d">
    <comment>AMF 3D model</comment>
    <glob pattern="*.amf"/>
  </mime-type>
  <mime-type type="model/x3d+xml">
    <comment>X3D model</comment>
    <sub-class-of type="application/xml"/>
    <glob pattern="*.x3d"/>
  </mime-type>
  <mime-type type="model/x-ms3d">
    <comment>MilkShape 3D model</comment>
    <glob pattern="*.ms3d"/>
  </mime-type>
  <mime-type type="model/x-quake">
    <comment>Quake or Doom 3D model</comment>
    <glob pattern="*.md2"/>
    <glob pattern="*.md3"/>
    <glob pattern="*.md5mesh"/>
  </mime-type>
  <mime-type type="model/x-blitz3d">
    <comment>Blitz3D model</comment>
    <glob pattern="*.b3d"/>
  </mime-type>
  <mime-type type="model/x-smd">
    <comment>Valve SMD model</comment>
    <glob pattern="*.smd"/>
    <magic priority="60">
      <match type="string" offset="0:128" value="\nnodes"/>
    </magic>
  </mime-type>
  <!-- Other kinds of file have the extensions of these three, so only their contents count. -->
  <mime-type type="model/x-directx">
    <comment>DirectX 3D model</comment>
    <magic priority="60">
      <match type="string" offset="0" value="xof 030"/>
    </magic>
  </mime-type>
  <mime-type type="model/x-ac3d">
    <comment>AC3D model</comment>
    <magic priority="60">
      <match type="string" offset="0" value="AC3D"/>
    </magic>
  </mime-type>
  <mime-type type="model/x-ase">
    <comment>ASE 3D model</comment>
    <magic priority="60">
      <match type="string" offset="0" value="*3DSMAX_ASCIIEXPORT"/>
    </magic>
  </mime-type>
</mime-info>
