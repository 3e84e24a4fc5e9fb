# What every form says in the same way. Model-translated, except where the Elbe's form has the word.
# A plan in another language adds it in a forms/words.yaml of its own.
answer_yes: {en: "yes", de: ja, fr: oui, nl: ja, cs: ano}
answer_no: {en: "no", de: nein, fr: non, nl: nee, cs: ne}
not_known: {en: not known, de: nicht bekannt, fr: inconnu, nl: onbekend, cs: není známo}
substance: {en: Substance, de: Stoff, fr: Substance, nl: Stof, cs: Látka}
changes:
  en: Changed since the last message
  de: Geändert seit der letzten Meldung
  fr: Modifié depuis la dernière déclaration
  nl: Gewijzigd sinds de vorige melding
  cs: Změny od posledního hlášení
page: {en: Page, de: Seite, fr: Page, nl: Pagina, cs: Strana}
unverified:
  en: This form has not been checked against the official one.
  de: Dieses Formular wurde nicht mit dem amtlichen Muster abgeglichen.
  fr: Ce formulaire n'a pas été comparé au modèle officiel.
  nl: Dit formulier is niet met het officiële model vergeleken.
  cs: Tento formulář nebyl porovnán s oficiálním vzorem.
