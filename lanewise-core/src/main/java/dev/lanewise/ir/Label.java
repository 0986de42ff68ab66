package dev.lanewise.ir;

import java.util.List;

/** The end of a {@link Node.Block}, with the values that jumps bring there. Compared by identity. */
public final class Label {
    private final List<Temp> parameters;

    public Label(List<Temp> parameters) {
        this.parameters = parameters;
    }

    public Label() {
        this(List.of());
    }

    public List<Temp> parameters() {
        return parameters;
    }
}
