#!/usr/bin/env bash
# Redraws docs/pictures from generated graphs. Needs ImageMagick.
# Usage: scripts/draw-docs.sh [path of the springloom binary]
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
springloom=${1:-$root/target/release/springloom}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
mkdir -p "$root/docs/pictures"
tiles=()

# tile CAPTION GRAPH [OPTION...]
tile() {
    local caption=$1 graph=$2 picture=$scratch/${#tiles[@]}.png
    shift 2
    "$springloom" layout "$scratch/$graph" --quiet --backend cpu --no-labels --edge-opacity 3 \
        --image-size "$tile_size" --output "$picture" "$@"
    tiles+=(-label "$caption" "$picture")
}

# Joins the tiles so far, three to a row, in few enough colours to stay small.
join_tiles() {
    montage -pointsize 15 -fill '#1b2029' "${tiles[@]}" -tile 3x -geometry +4+4 png:- |
        convert - +dither -colors 128 -strip "png8:$root/docs/pictures/$1.png"
    tiles=()
}

generate() {
    "$springloom" generate "$1" --quiet --nodes "$2" --output "$scratch/$3"
}

tile_size=320x300
generate communities 500 communities.json
for model in t-force spring eades fruchterman-reingold forceatlas2; do
    tile "$model" communities.json --model "$model"
done
tile "forceatlas2 --linlog" communities.json --model forceatlas2 --linlog
join_tiles models

tile defaults communities.json
for setting in "stiffness 10" "charge 10" "rest-length 4" "gravity 10" "cutoff 3"; do
    tile " --$setting" communities.json "--${setting// /=}"
done
join_tiles settings

generate grid 6400 grid.txt
for start in multilevel random circle; do
    tile " --start $start" grid.txt --start "$start"
done
join_tiles starts

generate grid 400 components.txt
for size in 3 3 4 4 5 5 6 6 8 8 10 12 16 20 24 30; do
    ring=$((${ring:-0} + 1))
    for ((node = 0; node < size; node++)); do
        echo "ring$ring-$node ring$ring-$(((node + 1) % size))"
    done
done >>"$scratch/components.txt"
{
    echo "# An id alone on its line is a node without edges."
    cat "$scratch/components.txt"
    seq -f 'lone%g' 40
} >"$scratch/scattered.txt"
tile_size=560x480
tile "A grid, 16 rings and 40 lone nodes" scattered.txt --color component --no-legend
join_tiles components
