package dev.lanewise.check.proof;

/** What is left of the work that one proof may take, in steps of about one lane of one operation. */
final class Budget {
    /** Ends a proof that has run out. */
    static final class Exhausted extends RuntimeException {
        private static final long serialVersionUID = 1;

        Exhausted() {
            super(null, null, false, false);
        }
    }

    private long left;

    Budget(long steps) {
        this.left = steps;
    }

    void spend(long steps) {
        left -= steps;
        if (left < 0) {
            throw new Exhausted();
        }
    }
}
