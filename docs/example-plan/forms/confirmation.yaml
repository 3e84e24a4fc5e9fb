title: {en: Receipt}
sections:
  - fields:
      - {shows: reference, label: {en: Reference}}
      - {shows: sender, label: {en: Received by}}
