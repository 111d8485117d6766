"""MuJoCo models that between them have every kind of geom, texture and light."""
import mujoco
import numpy as np

ASSETS = """
<texture type="skybox" builtin="gradient" rgb1=".3 .5 .7" rgb2="0 0 0" width="128" height="768"/>
<texture name="grid" type="2d" builtin="checker" mark="edge" rgb1=".2 .3 .4" rgb2=".1 .2 .3" markrgb=".8 .8 .8" width="300" height="300"/>
<texture name="dice" type="cube" builtin="checker" mark="cross" rgb1=".9 .7 .4" rgb2=".3 .1 .6" markrgb="1 1 1" width="64" height="64"/>
<material name="floor" texture="grid" texuniform="true" texrepeat="3 3" reflectance=".3"/>
<material name="tiles" texture="grid" texrepeat="2 3" rgba="1 1 .5 1"/>
<material name="dice" texture="dice"/>
<material name="even dice" texture="dice" texuniform="true"/>
<material name="glow" emission=".6" rgba="1 .3 .1 1"/>
<material name="shiny" specular="1" shininess=".2" rgba=".2 .6 .3 1"/>
<material name="table" reflectance=".5" rgba=".5 .4 .3 1"/>
<mesh name="gem" vertex="0 0 .3  .2 0 0  0 .2 0  -.2 0 0  0 -.2 0  0 0 -.1"/>
<mesh name="sign" vertex="0 0 0  .4 0 0  0 0 .4  .1 .2 .1" face="0 1 2  0 3 1  1 3 2  0 2 3" texcoord="0 0  1 0  0 1  .5 .5"/>
<hfield name="hills" nrow="4" ncol="5" size=".4 .3 .2 .05" elevation="0 1 2 1 0  1 3 1 2 1  0 2 4 1 2  1 0 1 3 0"/>"""

SHAPES = """
<geom type="sphere" size=".2" pos="-.9 0 .3" material="shiny"/>
<geom type="capsule" size=".1 .2" pos="-.4 .1 .4" euler="30 40 0" material="even dice"/>
<geom type="ellipsoid" size=".1 .2 .3" pos=".1 .2 .35" material="tiles"/>
<geom type="cylinder" size=".15 .2" pos=".55 0 .3" euler="20 0 0" material="glow"/>
<geom type="box" size=".15 .2 .1" pos="1 0 .3" euler="10 20 30" material="dice"/>
<geom type="mesh" mesh="gem" pos="-.6 -.6 .15" rgba=".8 .2 .2 1"/>
<geom type="mesh" mesh="sign" pos="-.2 -.7 .1" material="tiles"/>
<geom type="hfield" hfield="hills" pos=".8 -.8 .06" rgba=".5 .7 .3 1"/>
<geom type="box" size=".2 .05 .3" pos="0 .8 .4" rgba=".2 .4 1 .4"/>
<site name="a" pos="-.9 0 .8" size=".05" rgba="1 1 0 1"/>
<body pos=".5 .3 .9"><freejoint/><geom size=".08"/><site name="b" type="box" size=".05 .05 .12" rgba="0 1 1 .5"/></body>"""

REST = '<tendon><spatial width=".02" rgba="1 0 1 1"><site site="a"/><site site="b"/></spatial></tendon>'
GROUND = '<geom type="plane" size="0 0 .05" material="floor"/>'
SUN = '<light directional="true" pos="0 0 3" dir=".3 .4 -1" diffuse=".6 .6 .5"/>'
SPOTS = '<light pos="0 0 2"/><light pos="-2 -2 2" dir="1 1 -1" diffuse=".2 .3 .5" ambient=".1 0 0" attenuation=".5 .1 .02" cutoff="30" exponent="3"/>'
SOFT = """<flexcomp name="cloth" type="grid" count="5 5 1" spacing=".2 .2 .2" pos="-.5 0 .6" euler="40 0 0" radius=".01" dim="2" material="tiles"><edge equality="true"/></flexcomp>
<flexcomp name="rope" type="grid" count="6 1 1" spacing=".15 .1 .1" pos=".6 0 .5" radius=".04" dim="1" rgba="1 .5 0 1"><edge equality="true"/></flexcomp>
<body name="bone" pos=".4 -.5 .3"><freejoint/><geom size=".02"/></body>"""
SKIN = """<deformable><skin rgba=".9 .6 .6 1" vertex="0 0 0  .4 0 0  0 0 .4  .1 .2 .1" face="0 1 2  0 3 1  1 3 2  0 2 3">
<bone body="bone" bindpos="0 0 0" bindquat="1 0 0 0" vertid="0 1 2 3" vertweight="1 1 1 1"/></skin></deformable>"""


def world(body, rest="", assets=ASSETS, visual=""):
    return f"""<mujoco><statistic extent="2" center="0 0 .3"/><visual><global azimuth="100" elevation="-20"/>{visual}</visual><asset>{assets}</asset>
    <worldbody>{body}<camera name="low" pos="2 -2 .4" xyaxes="1 1 0 0 0 1" fovy="70"/><camera name="under" pos="0 -2 -1" xyaxes="1 0 0 0 -1 2"/>
    <camera name="calibrated" pos="0 -3 1.5" xyaxes="1 0 0 0 1 2" resolution="320 240" sensorsize=".032 .024" focal=".03 .035" principal=".003 -.002"/>
    </worldbody>{rest}</mujoco>"""


WORLDS = {
    "sun": world(GROUND + SUN + SHAPES, REST, visual='<rgba haze=".15 .25 .35 1"/>'),
    "spots": world(GROUND + SPOTS + SHAPES, REST),
    "coarse floor": world('<geom type="plane" size="3 2 .7" rgba=".8 .8 .7 1"/>' + SPOTS + SHAPES, REST, ASSETS.replace('type="skybox"', 'name="unused" type="cube"')),
    "table": world('<geom type="box" size="1.5 1.2 .1" pos="0 0 -.1" material="table"/>' + SPOTS + SHAPES, REST),
    "soft": world(GROUND + SUN + SOFT, SKIN),
}


def load(xml):
    model = mujoco.MjModel.from_xml_string(xml)
    data = mujoco.MjData(model)
    mujoco.mj_forward(model, data)
    return model, data


def outputs(renderer):
    """Its colour, depth and segmentation."""
    colour = renderer.render()
    renderer.enable_depth_rendering()
    depth = renderer.render()
    renderer.enable_segmentation_rendering()
    segments = renderer.render()
    renderer.disable_segmentation_rendering()
    return colour.astype(np.int32), depth, segments
