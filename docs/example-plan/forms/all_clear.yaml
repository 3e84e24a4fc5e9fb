title: {en: All-clear}
sections:
  - fields:
      - {shows: sender, label: {en: From}}
      - {about: place, label: {en: Place}}
      - key: ground
        required: true
        label: {en: Ground}
        options:
          moved_on: {en: The wave has left our stretch}
          danger_over: {en: The danger is over}
          sent_in_error: {en: The alarm was sent in error}
      - {key: reason, label: {en: Reason}}
