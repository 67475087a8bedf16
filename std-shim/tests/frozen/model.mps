* sjrp-mps/1: minimise; the optimum is the instance's least cost
NAME sjrp
ROWS
 N  cost
 E  unit
 E  fractions
 E  flow_1_1
 E  flow_1_2
 E  flow_1_3
 L  lots_1_1
 L  slot_1_1
 L  slot_3_1
 L  lots_1_2
 L  slot_1_2
 L  slot_3_2
 L  lots_1_3
 L  slot_1_3
 L  slot_3_3
 E  flow_2_1
 E  flow_2_2
 E  flow_2_3
 L  lots_2_1
 L  slot_2_1
 L  slot_4_1
 L  lots_2_2
 L  slot_2_2
 L  slot_4_2
 L  lots_2_3
 L  slot_2_3
 L  slot_4_3
COLUMNS
    lot_1_1_1  lots_1_1  1
    lot_1_1_1  flow_1_1  1
    lot_1_1_1  flow_1_2  -1
    lot_1_1_2  fractions  26
    lot_1_1_2  lots_1_1  1
    lot_1_1_2  flow_1_1  1
    lot_1_1_2  flow_1_3  -1
    lot_1_1_3  cost  22
    lot_1_1_3  lots_1_1  1
    lot_1_1_3  flow_1_1  1
    order_1_1  cost  11.5
    order_1_1  slot_1_1  1
    order_1_1  slot_3_1  1
    order_1_1  lots_1_1  -1
    toll_3_1  cost  4.5
    toll_3_1  slot_3_1  -1
    lot_1_2_1  lots_1_2  1
    lot_1_2_1  flow_1_2  1
    lot_1_2_1  flow_1_3  -1
    lot_1_2_2  fractions  20
    lot_1_2_2  lots_1_2  1
    lot_1_2_2  flow_1_2  1
    order_1_2  cost  11.5
    order_1_2  slot_1_2  1
    order_1_2  slot_3_2  1
    order_1_2  lots_1_2  -1
    toll_3_2  cost  4.5
    toll_3_2  slot_3_2  -1
    lot_1_3_1  lots_1_3  1
    lot_1_3_1  flow_1_3  1
    order_1_3  cost  11.5
    order_1_3  slot_1_3  1
    order_1_3  slot_3_3  1
    order_1_3  lots_1_3  -1
    toll_3_3  cost  4.5
    toll_3_3  slot_3_3  -1
    lot_2_1_1  cost  1.5
    lot_2_1_1  lots_2_1  1
    lot_2_1_1  flow_2_1  1
    lot_2_1_1  flow_2_2  -1
    lot_2_1_2  cost  7.5
    lot_2_1_2  lots_2_1  1
    lot_2_1_2  flow_2_1  1
    lot_2_1_2  flow_2_3  -1
    order_2_1  cost  8
    order_2_1  slot_2_1  1
    order_2_1  slot_4_1  1
    order_2_1  lots_2_1  -1
    toll_4_1  cost  3
    toll_4_1  slot_4_1  -1
    lot_2_2_1  cost  2
    lot_2_2_1  lots_2_2  1
    lot_2_2_1  flow_2_2  1
    lot_2_2_1  flow_2_3  -1
    lot_2_2_2  cost  14
    lot_2_2_2  lots_2_2  1
    lot_2_2_2  flow_2_2  1
    order_2_2  cost  8
    order_2_2  slot_2_2  1
    order_2_2  slot_4_2  1
    order_2_2  lots_2_2  -1
    toll_4_2  cost  3
    toll_4_2  slot_4_2  -1
    lot_2_3_1  cost  6
    lot_2_3_1  lots_2_3  1
    lot_2_3_1  flow_2_3  1
    order_2_3  cost  8
    order_2_3  slot_2_3  1
    order_2_3  slot_4_3  1
    order_2_3  lots_2_3  -1
    toll_4_3  cost  3
    toll_4_3  slot_4_3  -1
    one  fractions  4
    one  unit  1
    fractional  cost  1
    fractional  fractions  -3
    MARKER  'MARKER'  'INTORG'
    open_1_1  cost  12
    open_1_1  slot_1_1  -1
    open_1_1  slot_2_1  -1
    open_2_1  cost  4.5
    open_2_1  slot_3_1  -1
    open_2_1  slot_4_1  -1
    open_1_2  cost  12
    open_1_2  slot_1_2  -1
    open_1_2  slot_2_2  -1
    open_2_2  cost  4.5
    open_2_2  slot_3_2  -1
    open_2_2  slot_4_2  -1
    open_1_3  cost  12
    open_1_3  slot_1_3  -1
    open_1_3  slot_2_3  -1
    open_2_3  cost  4.5
    open_2_3  slot_3_3  -1
    open_2_3  slot_4_3  -1
    MARKER  'MARKER'  'INTEND'
RHS
    rhs  unit  1
    rhs  flow_1_1  1
    rhs  flow_2_1  1
BOUNDS
 UP bounds  lot_1_1_1  1
 UP bounds  lot_1_1_2  1
 UP bounds  lot_1_1_3  1
 UP bounds  order_1_1  1
 UP bounds  toll_3_1  1
 UP bounds  lot_1_2_1  1
 UP bounds  lot_1_2_2  1
 UP bounds  order_1_2  1
 UP bounds  toll_3_2  1
 UP bounds  lot_1_3_1  1
 UP bounds  order_1_3  1
 UP bounds  toll_3_3  1
 UP bounds  lot_2_1_1  1
 UP bounds  lot_2_1_2  1
 UP bounds  order_2_1  1
 UP bounds  toll_4_1  1
 UP bounds  lot_2_2_1  1
 UP bounds  lot_2_2_2  1
 UP bounds  order_2_2  1
 UP bounds  toll_4_2  1
 UP bounds  lot_2_3_1  1
 UP bounds  order_2_3  1
 UP bounds  toll_4_3  1
 UP bounds  open_1_1  1
 UP bounds  open_2_1  1
 UP bounds  open_1_2  1
 UP bounds  open_2_2  1
 UP bounds  open_1_3  1
 UP bounds  open_2_3  1
ENDATA
