subjects: {live: ALVA ALERT, exercise: ALVA DRILL}
reference: "{code}-{year}-{number}"

kinds:
  warning: {name: {en: Alarm}, form: report, confirm: true}
  all_clear: {name: {en: All-clear}, form: all_clear, to: warned, copies: [SEC]}

channels:
  first: [email]
  repeat: [email, sms]
  exercise: [email]

confirmation: {name: {en: Receipt}, form: confirmation, within_hours: 2}

exercise:
  mark: {en: Drill}
