from pwpaint.cli import main

main()
