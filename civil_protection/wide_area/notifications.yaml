# Who is called on which occasion. A new control centre starts with this, and can edit its own copy.
stage_1: {}
stage_2:
  fire_chief: alarm
  command_post: alarm_once_agreed
  district_inspector: inform
  state_inspector: inform
  situation_centre: pre_alarm_once_agreed
stage_3:
  district_inspector: alarm
  state_inspector: inform
  situation_centre: alarm_unless_staffed
lowered:
  district_inspector: inform
  state_inspector: inform
report:
  district_inspector: inform
  state_inspector: inform
own_accord:
  district_inspector: inform
activation:
  district_inspector: inform
stand_down:
  district_inspector: inform
  state_inspector: inform
