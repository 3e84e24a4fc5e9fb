"""What a substance is and how hazardous to water: the shipped lists and the imported register."""
