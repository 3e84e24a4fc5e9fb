# Standard instructions by their BBK code. Model-translated from the German.
BBK-ISC-067: {de: Trinken Sie kein Leitungswasser., en: Do not drink tap water., fr: Ne buvez pas l’eau du robinet., nl: Drink geen kraanwater.}
BBK-ISC-068: {de: Trinken Sie nur Mineralwasser aus der Flasche., en: Drink only bottled water., fr: Ne buvez que de l’eau en bouteille., nl: Drink alleen water uit flessen.}
BBK-ISC-066: {de: "Kochen Sie das Wasser ab, bevor Sie es zum Trinken oder in der Küche verwenden.", en: Boil water before you drink it or use it in the kitchen., fr: Faites bouillir l’eau avant de la boire ou de cuisiner., nl: Kook het water voordat u het drinkt of in de keuken gebruikt.}
BBK-ISC-099: {de: Reduzieren Sie Ihren Wasserverbrauch auf das Nötigste., en: Use as little water as you can., fr: Limitez votre consommation d’eau au strict nécessaire., nl: Gebruik zo weinig mogelijk water.}
BBK-ISC-001: {de: Meiden Sie das betroffene Gebiet., en: Avoid the affected area., fr: Évitez la zone touchée., nl: Vermijd het getroffen gebied.}
BBK-ISC-003: {de: Verlassen Sie sofort das betroffene Gebiet., en: Leave the affected area at once., fr: Quittez immédiatement la zone touchée., nl: Verlaat onmiddellijk het getroffen gebied.}
BBK-ISC-022: {de: Bereiten Sie sich auf eine Evakuierung vor., en: Prepare to be evacuated., fr: Préparez-vous à une évacuation., nl: Bereid u voor op een evacuatie.}
BBK-ISC-025: {de: Schließen Sie alle Fenster und Türen., en: Close all windows and doors., fr: Fermez toutes les portes et fenêtres., nl: Sluit alle ramen en deuren.}
BBK-ISC-039: {de: Suchen Sie sofort höher liegende Gebiete auf., en: Move to higher ground at once., fr: Gagnez immédiatement les hauteurs., nl: Ga onmiddellijk naar hoger gelegen gebied.}
BBK-ISC-041: {de: Gehen Sie bei Überschwemmungsgefahr nicht in Keller oder Tiefgaragen., en: Stay out of cellars and underground car parks if they may flood., fr: "En cas de risque d’inondation, ne descendez ni à la cave ni au parking souterrain.", nl: Ga bij overstromingsgevaar niet in kelders of parkeergarages.}
BBK-ISC-009: {de: "Informieren Sie sich in den Medien, zum Beispiel im Lokalradio.", en: "Follow the news, for example on local radio.", fr: "Informez-vous dans les médias, par exemple à la radio locale.", nl: "Volg het nieuws, bijvoorbeeld via de lokale radio."}
BBK-ISC-012: {de: Informieren Sie Ihre Nachbarn., en: Tell your neighbours., fr: Prévenez vos voisins., nl: Waarschuw uw buren.}
BBK-ISC-016: {de: Folgen Sie den Anweisungen der Einsatzkräfte., en: Follow the instructions of the emergency services., fr: Suivez les consignes des secours., nl: Volg de aanwijzingen van de hulpdiensten.}
BBK-ISC-014: {de: "Wir informieren Sie, wenn die Gefahr vorüber ist.", en: We will tell you when the danger is over., fr: Nous vous informerons lorsque le danger sera écarté., nl: Wij laten u weten wanneer het gevaar voorbij is.}
BBK-ISC-082: {de: Es besteht keine Gefahr., en: There is no danger., fr: Il n’y a pas de danger., nl: Er is geen gevaar.}
BBK-ISC-136: {de: Es besteht kein Handlungsbedarf., en: You need not do anything., fr: Vous n’avez rien à faire., nl: U hoeft niets te doen.}
