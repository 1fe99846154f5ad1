from reflexarc.cli import main

main()
