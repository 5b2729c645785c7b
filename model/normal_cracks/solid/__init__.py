"""Linear 3D elasticity of the block between two cracks."""
