"""MicroPython runs this file at power-on."""

from reflexarc_interlock import pico

pico.main()
