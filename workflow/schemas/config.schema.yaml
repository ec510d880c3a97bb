# The manual's table of keys is made from this file.
# Each description completes the sentence "<key> must be ..." in an error message.
# Numbers that arrive as text are converted first, and a single value becomes a list.
$schema: https://json-schema.org/draft/2020-12/schema
type: object
additionalProperties: false
properties:
  sizes:
    title: the N to prove
    description: whole numbers from 1 to 1024
    type: array
    items: {$ref: "#/$defs/size"}
  gammas:
    title: the weights γ
    description: one or more positive numbers, such as 1.5 or "3/2", or lists with one for each coordinate
    type: array
    items: {$ref: "#/$defs/gamma"}
  measures:
    title: the discrepancies, beside the weights
    description: CD, MD, WD, L2-star, periodic-L2 or extreme-L2, or a list of them
    type: array
    items: {type: string}
  levels:
    title: the levels of the factors; `n` is a Latin hypercube, and `free` is none
    description: n, free, a whole number from 1 to 1024, or a list of these or of lists with a number for each factor
    type: array
    items: {$ref: "#/$defs/levels"}
  dimensions:
    title: the dimensions
    description: one or more whole numbers from 1 to 32
    type: array
    minItems: 1
    items: {$ref: "#/$defs/dimension"}
  smoothness:
    title: the orders of the mixed derivatives
    description: 1, 2 or 3, or a list of them
    type: array
    minItems: 1
    items: {$ref: "#/$defs/smoothness"}
  best_known_sizes:
    title: the N that get a heuristic search and no proof
    description: whole numbers from 1 to 1024
    type: array
    items: {$ref: "#/$defs/size"}
  cases:
    title: single cases, in place of the whole product
    description: >-
      a list of mappings such as {n: 8, gamma: 6, dimension: 3}, with an n from 1 to 1024, a dimension up to 32
      and a smoothness up to 3
    type: array
    items:
      type: object
      required: [n]
      properties:
        n: {$ref: "#/$defs/size"}
        gamma: {$ref: "#/$defs/gamma"}
        dimension: {$ref: "#/$defs/dimension"}
        smoothness: {$ref: "#/$defs/smoothness"}
        measure: {type: string}
        levels: {$ref: "#/$defs/levels"}
        best_known: {type: boolean}
  reach_by_size:
    title: "the largest γ to prove for single sizes, as in `{40: 3/2}`; above it they get best-known sets"
    description: a mapping from sizes to positive numbers
    type: object
    propertyNames: {type: integer, minimum: 1}
    additionalProperties: {type: [number, string]}
  strict:
    title: whether a case that no method reaches stops the run
    description: true or false
    type: boolean
  method:
    title: "our search, or the paper's own"
    description: pruned or exhaustive
    enum: [pruned, exhaustive]
  budget:
    title: the most that one search or one floor may be estimated to take
    description: a positive number of core-hours
    type: number
    exclusiveMinimum: 0
  budget_gb:
    title: the most memory that one job may be estimated to take
    description: a positive number of gigabytes
    type: number
    exclusiveMinimum: 0
  shards:
    title: the jobs of each search
    description: auto or a whole number from 1 to 4096
    anyOf: [{const: auto}, {$ref: "#/$defs/shard_count"}]
  shards_by_size:
    title: "those for single sizes, as in `{37: 1024}`"
    description: a mapping from sizes to whole numbers from 1 to 4096
    type: object
    propertyNames: {type: integer, minimum: 1}
    additionalProperties: {$ref: "#/$defs/shard_count"}
  delta:
    title: "the offset δ of Algorithm 1; `auto` is 0, or 10⁻⁹·min(γ, 1) if exhaustive"
    description: auto or a number from 0 to 0.001
    anyOf: [{const: auto}, {type: number, minimum: 0, maximum: 0.001}]
  seed:
    title: "the heuristic's seed"
    description: a whole number from 0 to 4294967295
    type: integer
    minimum: 0
    maximum: 4294967295
  effort:
    title: how long the heuristic searches
    description: a number from 0.001 to 1000
    type: number
    minimum: 0.001
    maximum: 1000
  formal:
    title: whether Coq also checks each proof of the plane at γ ≤ 6
    description: true or false
    type: boolean
  bounds:
    title: "for the target `bounds`, the floors that bound every size"
    description: a mapping from ν to whole numbers from 1 to 1024
    type: object
    additionalProperties:
      type: array
      items: {$ref: "#/$defs/size"}
$defs:
  size: {type: integer, minimum: 1, maximum: 1024}
  gamma: {type: [number, string, array], minItems: 1, items: {type: [number, string]}}
  dimension: {type: integer, minimum: 1, maximum: 32}
  smoothness: {type: integer, minimum: 1, maximum: 3}
  levels:
    anyOf: [{enum: ["n", free]}, {$ref: "#/$defs/size"}, {type: array, minItems: 1, items: {$ref: "#/$defs/size"}}]
  shard_count: {type: integer, minimum: 1, maximum: 4096}
