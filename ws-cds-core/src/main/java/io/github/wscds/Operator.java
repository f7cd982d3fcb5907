package io.github.wscds;

/** How the layers of a filter (users, roles, contexts, identifiers) combine. Values within a layer always use OR. */
public enum Operator {

    /** A connection matches if it matches any layer. */
    OR,

    /** A connection matches if it matches every layer. */
    AND
}
