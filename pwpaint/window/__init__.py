"""The Tk window over an easel. `launch.run` opens it. Importing this package does not import Tk."""
