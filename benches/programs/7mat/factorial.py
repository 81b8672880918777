"""The twin of factorial.7mat."""

product = 1
for n in range(2, 1201):
    product *= n
print(product)
