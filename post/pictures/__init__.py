"""Pictures of meshes and fields, drawn with PyVista."""
