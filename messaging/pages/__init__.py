"""The pages for incidents and messages. They read and write nothing but through the actions."""
