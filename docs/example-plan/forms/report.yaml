title: {en: Pollution report}
sections:
  - code: A
    title: {en: Message}
    fields:
      - {shows: kind, label: {en: Kind}}
      - {shows: reference, label: {en: Reference}}
      - {shows: sender, label: {en: From}}
  - code: B
    title: {en: Place and time}
    fields:
      - {key: river, label: {en: River}}
      - {key: km, label: {en: Kilometre}}
      - key: bank
        label: {en: Bank}
        options: {left: {en: left}, middle: {en: middle}, right: {en: right}}
      - {key: place, label: {en: Place}}
      - {key: observed_at, label: {en: Seen at}}
  - code: C
    title: {en: Conditions}
    fields:
      - key: ice
        type: choice
        label: {en: Ice on the river}
        options:
          drifting: {en: drifting}
          solid: {en: solid}
      - {key: remarks, label: {en: Remarks}}
