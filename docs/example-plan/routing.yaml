strategy: along_the_flow
copies: [SEC]
