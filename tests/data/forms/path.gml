Creator "by [hand]"
graph [ directed 1
  # a path
  edge [ source 1 target "b" graphics [ id 9 source 9 ] ]
  node [ id 1 label "two
lines ]" ] node [ id "b" ] node [ id 3 ] node[id -4]
  edge [ target 3 source "b" ] edge [ source 3 target -4 ]
]
