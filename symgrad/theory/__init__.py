"""Critical points, spectra, and the theorems that say why and how fast a method converges."""
