"""From answers at some frequencies to motion in time, its peaks and its spectra."""
