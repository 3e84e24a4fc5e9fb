alva:
  names: {en: Alva}
  km_systems:
    upper:
      names: {en: upland km}
      from_km: 120
      to_km: 0
    lower:
      names: {en: lowland km}
      from_km: 0
      to_km: 200
      starts_at: 0
  stretches:
    left: &both_banks
      - {centre: A1, km_system: upper, from_km: 120, to_km: 0}
      - {centre: A2, km_system: lower, from_km: 0, to_km: 130}
      - {centre: A3, km_system: lower, from_km: 130, to_km: 200}
    right: *both_banks

mirna:
  names: {en: Mirna}
  flows_into: alva
  mouth: {km_system: upper, km: 35, bank: left}
  course: [A1]
