"""Warning the public: decision, release, CAP to multipliers, and the warnings of others."""
