package io.github.wscds.internal.model;

import io.github.wscds.internal.format.EventNames;

/** A declaration is wrong, which stops startup. */
public final class DeclarationException extends IllegalStateException {

    private static final long serialVersionUID = 1L;

    private final String problem;
    private final String remedy;

    /**
     * Creates the exception.
     *
     * @param place the bean and the member
     * @param problem the rest of the sentence that the place begins
     */
    public DeclarationException(String place, String problem, String remedy) {
        super(place + " " + problem + ". " + remedy);
        this.problem = place + " " + problem + ".";
        this.remedy = remedy;
    }

    public String problem() {
        return problem;
    }

    public String remedy() {
        return remedy;
    }

    /** Returns a declared event name, unless it is blank or reserved. */
    static String checkName(String name, String place) {
        if (!EventNames.isFree(name)) {
            throw new DeclarationException(
                    place,
                    "has the event name '" + name + "', which is blank or reserved",
                    "Choose a name that does not begin with 'ws' and a capital letter.");
        }
        return name;
    }
}
