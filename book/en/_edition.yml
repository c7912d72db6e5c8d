title: Shigen
footer: Independent teaching software. This is not FRA's official calculation.
