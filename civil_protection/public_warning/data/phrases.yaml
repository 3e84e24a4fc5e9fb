# Words that go into a warning in each of its languages, whatever its sender's is. Model-translated.
level_1: {de: Amtliche Gefahrendurchsage, en: Official danger announcement, fr: Annonce officielle de danger, nl: Officiële noodmelding}
level_2: {de: Amtliche Gefahrenmitteilung, en: Official danger notice, fr: Avis officiel de danger, nl: Officiële gevarenmelding}
level_3: {de: Gefahreninformation, en: Danger information, fr: Information sur un danger, nl: Gevareninformatie}
all_clear: {de: Entwarnung, en: All-clear, fr: Fin d’alerte, nl: Einde waarschuwing}
lifted: {de: Die Warnung ist aufgehoben., en: The warning is lifted., fr: L’alerte est levée., nl: De waarschuwing is ingetrokken.}
exercise: {de: ÜBUNG, en: EXERCISE, fr: EXERCICE, nl: OEFENING}
test: {de: PROBEWARNUNG, en: TEST, fr: ESSAI, nl: TEST}
not_real: {de: Dies ist keine echte Warnung., en: This is not a real warning., fr: Ceci n’est pas une alerte réelle., nl: Dit is geen echte waarschuwing.}
river: {de: "Betroffenes Gewässer: {}.", en: "Affected water: {}.", fr: "Cours d’eau touché\u00a0: {}.", nl: "Getroffen water: {}."}
place: {de: "Ort: {}.", en: "Place: {}.", fr: "Lieu\u00a0: {}.", nl: "Plaats: {}."}
substances: {de: "Stoff: {}.", en: "Substance: {}.", fr: "Substance\u00a0: {}.", nl: "Stof: {}."}
