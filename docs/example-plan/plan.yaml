# An invented river, as small as a plan can be with two km systems and a tributary.
format: 1
id: alva
name: Warning Plan for the Alva
languages: [en]
time_zone: Europe/Lisbon
main_river: alva
secretariat: SEC
