# The hazard categories. `code` is the BBK event code, `cap` the CAP category. `issuers` names the
# kinds of station that may issue each kind of message; without it, all may. A kind under `local`
# may warn of a local finding, as long as no central warning is out. Model-translated.
drinking_water:
  {code: "069", cap: Health, names: {de: Gewässerverunreinigung oder Gefahr für das Trinkwasser, en: Water pollution or threat to drinking water, fr: Pollution des eaux ou menace pour l’eau potable, nl: Waterverontreiniging of gevaar voor drinkwater}}
epidemic:
  {code: "040", cap: Health, names: {de: Epidemie, en: Epidemic, fr: Épidémie, nl: Epidemie}}
major_accident:
  {code: "078", cap: Rescue, names: {de: Besonders schwerer Unglücksfall, en: Major accident, fr: Accident majeur, nl: Zwaar ongeval}}
dangerous_goods:
  {code: "029", cap: CBRNE, names: {de: Gefahrgutunfall, en: Dangerous goods accident, fr: Accident de matières dangereuses, nl: Ongeval met gevaarlijke stoffen}}
ground_collapse:
  {code: "019", cap: Geo, names: {de: Gebirgsschlag oder Erdfall, en: Rock burst or sinkhole, fr: Effondrement de terrain, nl: Bodeminstorting}}
earthquake:
  {code: "018", cap: Geo, names: {de: Erdbeben, en: Earthquake, fr: Séisme, nl: Aardbeving}}
flood:
  {code: "038", cap: Met, names: {de: Hochwasser und Eisgang, en: Flood and drifting ice, fr: Crue et débâcle, nl: Hoogwater en ijsgang}}
severe_weather:
  {code: "078", cap: Met, names: {de: Unwetter, en: Severe weather, fr: Intempéries, nl: Noodweer}}
fire:
  {code: "034", cap: Fire, names: {de: Großbrand oder Waldbrand, en: Large fire or wildfire, fr: Grand incendie ou feu de forêt, nl: Grote brand of natuurbrand}}
air_pollution:
  {code: "047", cap: Env, names: {de: Erhöhte Luftverschmutzung, en: Air pollution, fr: Pollution de l’air, nl: Luchtverontreiniging}}
industrial_release:
  {code: "012", cap: CBRNE, names: {de: Schadstoffausbreitung nach einem Störfall, en: Release from an industrial accident, fr: Rejet après un accident industriel, nl: Uitstoot na een industrieel ongeval}}
radiological:
  code: "051"
  cap: CBRNE
  names: {de: Radiologische Gefahr, en: Radiological hazard, fr: Danger radiologique, nl: Stralingsgevaar}
  issuers: &radiological {warning: [federal, full], update: [full], all_clear: [full]}
  local: [drafting]
power_or_gas:
  {code: "063", cap: Infra, names: {de: Ausfall der Strom- oder Gasversorgung, en: Power or gas failure, fr: Panne d’électricité ou de gaz, nl: Uitval van stroom of gas}}
harmful_product:
  {code: "081", cap: Health, names: {de: Gesundheitsschädigendes Produkt, en: Harmful product, fr: Produit dangereux pour la santé, nl: Schadelijk product}}
attack:
  {code: "044", cap: Security, names: {de: Terroranschlag oder Amoklage, en: Terrorist attack or rampage, fr: Attentat ou tuerie, nl: Aanslag of extreem geweld}}
radiological_defence:
  code: "051"
  cap: CBRNE
  names: {de: Radiologische Gefahr im Verteidigungsfall, en: Radiological hazard in wartime, fr: Danger radiologique en temps de guerre, nl: Stralingsgevaar in oorlogstijd}
  issuers: *radiological
  local: [drafting]
air_raid:
  code: "046"
  cap: Security
  names: {de: Luftkriegsgefahr, en: Air raid, fr: Attaque aérienne, nl: Luchtaanval}
  issuers: {warning: [federal], update: [federal], all_clear: [federal]}
telecommunications:
  {code: "006", cap: Infra, names: {de: Ausfall der Telekommunikation, en: Telecommunications failure, fr: Panne des télécommunications, nl: Uitval van telecommunicatie}}
infrastructure:
  {code: "078", cap: Infra, names: {de: Schwere Störung der Infrastruktur, en: Serious damage to infrastructure, fr: Grave atteinte aux infrastructures, nl: Ernstige verstoring van infrastructuur}}
animal_disease:
  {code: "067", cap: Health, names: {de: Tierseuche, en: Animal disease, fr: Épizootie, nl: Dierziekte}}
other:
  {code: "078", cap: Other, names: {de: Sonstiges Schadensereignis, en: Other event, fr: Autre événement, nl: Andere gebeurtenis}}
