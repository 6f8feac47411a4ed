"""The kernels of the pen that follows edges and draws them."""
