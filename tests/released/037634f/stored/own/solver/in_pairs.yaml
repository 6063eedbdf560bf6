name: in_pairs
command: [own/in_pairs.sh]
depends_on: [own/*.txt]
n: 2
