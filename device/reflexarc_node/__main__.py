from reflexarc_node.cli import main

main()
