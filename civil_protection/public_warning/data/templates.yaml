# What a new warning starts from. The first of a category is its default. Model-translated.
drinking_water:
  category: drinking_water
  level: 2
  instructions: [BBK-ISC-067, BBK-ISC-068, BBK-ISC-012, BBK-ISC-014]
  texts:
    de: {headline: Trinkwasser möglicherweise verunreinigt, description: Das Leitungswasser im Warngebiet kann Schadstoffe enthalten. Es wird untersucht.}
    en: {headline: Drinking water may be contaminated, description: Tap water in the warning area may contain pollutants. It is being tested.}
    fr: {headline: L’eau potable est peut-être contaminée, description: L’eau du robinet peut contenir des polluants dans la zone d’alerte. Des analyses sont en cours.}
    nl: {headline: Drinkwater mogelijk verontreinigd, description: Het kraanwater in het waarschuwingsgebied kan schadelijke stoffen bevatten. Het wordt onderzocht.}
river_pollution:
  category: drinking_water
  code: "081"  # there is none for a river, and 069 would say that tap water is affected
  level: 2
  instructions: [BBK-ISC-001, BBK-ISC-014]
  texts:
    de: {headline: Fluss verunreinigt, description: "Schadstoffe sind in den Fluss gelangt. Baden und angeln Sie nicht, entnehmen Sie kein Wasser und halten Sie Tiere fern."}
    en: {headline: River polluted, description: "Pollutants have entered the river. Do not swim, fish or draw water, and keep animals away."}
    fr: {headline: Cours d’eau pollué, description: "Des polluants ont atteint le cours d’eau. Ne vous baignez pas, ne pêchez pas, ne puisez pas d’eau et éloignez les animaux."}
    nl: {headline: Rivier verontreinigd, description: "Er zijn schadelijke stoffen in de rivier gekomen. Zwem en vis niet, gebruik het water niet en houd dieren uit de buurt."}
flood:
  category: flood
  level: 2
  instructions: [BBK-ISC-041, BBK-ISC-009, BBK-ISC-014]
  texts:
    de: {headline: Hochwasser, description: Das Wasser steigt. Tief liegende Straßen und Gebäude können überflutet werden.}
    en: {headline: Flood, description: The water is rising. Low-lying roads and buildings may be flooded.}
    fr: {headline: Crue, description: L’eau monte. Les routes et bâtiments situés en contrebas peuvent être inondés.}
    nl: {headline: Hoogwater, description: Het water stijgt. Laaggelegen wegen en gebouwen kunnen onderlopen.}
smoke:
  category: fire
  level: 3
  instructions: [BBK-ISC-025, BBK-ISC-001]
  texts:
    de: {headline: Rauch durch einen Großbrand, description: Im Warngebiet ist mit Rauch und Brandgeruch zu rechnen.}
    en: {headline: Smoke from a large fire, description: Expect smoke and a smell of burning in the warning area.}
    fr: {headline: Fumées d’un grand incendie, description: Des fumées et une odeur de brûlé sont attendues dans la zone d’alerte.}
    nl: {headline: Rook door een grote brand, description: In het waarschuwingsgebied kunt u rook en brandlucht verwachten.}
test:
  category: other
  code: "050"
  level: 3
  instructions: [BBK-ISC-082, BBK-ISC-136]
  texts:
    de: {headline: Monatliche Probe, description: Wir prüfen den Weg unserer Warnungen.}
    en: {headline: Monthly test, description: We are checking the way that our warnings take.}
    fr: {headline: Essai mensuel, description: Nous vérifions l’acheminement de nos alertes.}
    nl: {headline: Maandelijkse test, description: Wij controleren de weg die onze waarschuwingen afleggen.}
