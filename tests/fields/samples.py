"""A small file of each format."""

import json

GML = """Creator "a test"
# A comment, with a [ in it.
graph [
  directed 1
  edge [ source 7 target 3 length 1.5 ]
  node [ id 7 label "Mill &amp; Ford" graphics [ x 1 y 2.5 ] ]
  node [ id 3 label "Inn" graphics [ x 3 y 4 ] ]
  edge [ source 7 target 3 length 2 ]
]
"""
GEXF = """<?xml version="1.0"?>
<gexf xmlns="http://gexf.net/1.3" xmlns:viz="http://gexf.net/1.3/viz">
<graph defaultedgetype="directed">
<attributes class="edge">
  <attribute id="0" title="toll" type="double"><default>7</default></attribute>
</attributes>
<nodes><node id="a"><viz:position x="1" y="2"/></node><node id="b"/><node id="c"/></nodes>
<edges>
  <edge source="a" target="b" weight="2.5"/>
  <edge source="b" target="c" type="mutual">
    <attvalues><attvalue for="0" value="3"/></attvalues></edge>
</edges></graph></gexf>
"""
PAJEK = """% Two kinds of line.
*Network town
*Vertices 4
1 "Old Mill" 0.1 0.2 0.5 box ic Red
2 Ford 0.3 0.4
3 Inn 0.5 0.6
4 Moor 0.7 0.8
*Arcs
1 2 2.5 c Blue w 9
*Edges
2 3
*Partition kinds
*Vertices 4
1
1
2
2
"""
MATSIM = """<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE network SYSTEM "network_v2.dtd">
<network>
<attributes>
  <attribute name="coordinateReferenceSystem" class="java.lang.String">EPSG:25832</attribute>
</attributes>
<nodes>
  <node id="a" x="500000" y="5500000"/><node id="b" x="500100" y="5500000"/>
  <node id="c" x="500100" y="5500100"/>
</nodes>
<links capperiod="01:00:00">
  <link id="1" from="a" to="b" length="100" freespeed="10" capacity="600" oneway="1" modes="car"/>
  <link id="2" from="b" to="c" length="120" freespeed="20" capacity="600" modes="car,bike">
    <attributes><attribute name="type" class="java.lang.String">primary</attribute></attributes>
  </link>
  <link id="3" from="a" to="c" length="150" freespeed="5" capacity="600" modes="bike"/>
</links>
</network>
"""
NODE_LINK = """{"directed": true, "nodes": [{"id": "a"}, {"id": "b"}],
"links": [{"source": "a", "target": "b", "weight": 2}]}
"""
CASE = """function mpc = small  % A [ in a comment.
mpc.version = '2';
%{
mpc.bus = [9 9];
%}
mpc.bus = [
\t1\t3\t0\t0\t0\t0\t1\t1\t0\t135/sqrt(3)\t1\t1.1\t0.9;
\t2\t1\t40\t0\t0\t0\t1\t1\t0\t110\t1\t1.1\t0.9; % 'a comment
\t30, 2, 2.5, 0, 0, 0, 2, 1, 0, 110, ...
\t  1, 1.1, 0.9
\t4\t4\t0\t0\t0\t0\t2\t1\t0\t110\t1\t1.1\t0.9;
];
mpc.gen = [1 0 0 0 0 1 100 1 80 0; 30 0 0 0 0 1 100 1 20 0; 2 0 0 0 0 1 100 0 5 0];
mpc.branch = [
\t1\t2\t0.01\t0.25\t0\t100\t0\t0\t0\t0\t1\t-360\t360;
\t2\t30\t0.02\t-5e-1\t0\t0\t0\t0\t1.05\t0\t1\t-360\t360;
\t1\t30\t0.01\t0.125\t0\t100\t0\t0\t0\t0\t0\t-360\t360;
\t2\t4\t0.01\t0.125\t0\t100\t0\t0\t0\t0\t1\t-360\t360;
];
mpc.bus_name = {'50% [a'; 'b'; 'c'; 'd'};
"""
MODEL = """[TITLE]
A small town; [of] four junctions

[JUNCTIONS]
;ID Elev Demand
 a  10   1.5
 b  12
 c  9    4
 "d d" 9 0
[RESERVOIRS]
 lake 50
[Tanks]
 tower 30 3 0 6 10 0
[PIPES]
 1 a b     100 200 130 0 Open
 2 b c     250 150 130   ; No minor loss.
 3 a c     10  150 130 0 Closed
 4 c tower 40  150 130 CV
[PUMPS]
 p lake a HEAD 1
[VALVES]
 v c "d d" 150 TCV 5 0
[DEMANDS]
 c 2
 c 1
[STATUS]
[CONTROLS]
[RULES]
[OPTIONS]
 Units LPS
[COORDINATES]
 a 0 0
 b 100 0
[END]
"""
WOOD = "(((oak:2,elm:2):3,ash:5):2,(fir:4,yew:4):3);"
HYBRID = "((A:1,(B:1)#H1:1):1,(#H1:1,C:1):1);"
SAMPLE = """#NEXUS
begin trees;
  translate 1 Homo_sapiens, 2 'Pan (sp.)', 3 Gorilla, 4 Pongo;
  tree STATE_0 [&lnP=-9.5] = [&R] (((1:1,2:1)[&posterior=0.5]:1,3:2):2,4:4);
  tree STATE_1 [&lnP=-8.5] = [&R] (((1:2,3:2):1,2:3)[&posterior=0.25]:2,4:5);
end;
"""


def net_json(**tables):
    def frame(columns, *data):
        body = {"columns": columns.split(), "index": list(range(len(data))), "data": data}
        return {"_module": "pandas.core.frame", "_class": "DataFrame", "_object": json.dumps(body)}

    net = {name: frame(*table) for name, table in tables.items()}
    return json.dumps(
        {"_module": "pandapower.auxiliary", "_class": "pandapowerNet", "_object": net}
    )


NET = net_json(
    bus=["in_service", *[[True]] * 7, [False]],
    line=[
        "from_bus to_bus length_km in_service",
        *([0, 1, 4, True], [1, 2, 5, True], [0, 2, 1, False], [0, 2, 2, True], [0, 7, 1, True]),
    ],
    trafo3w=["hv_bus mv_bus lv_bus in_service", [2, 3, 4, True]],
    switch=[
        "bus element et closed",
        *([0, 3, "l", False], [4, 0, "t3", False], [3, 5, "b", True], [3, 6, "b", False]),
    ],
    ext_grid=["bus in_service", [0, True], [7, True]],
    load=["bus p_mw scaling in_service", [1, 2, 0.5, True], [1, 8, 1, False]],
)
