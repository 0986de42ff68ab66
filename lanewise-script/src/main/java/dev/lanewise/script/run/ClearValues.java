package dev.lanewise.script.run;

import dev.lanewise.script.model.Command;

/** What a pipeline's attachments are cleared to. */
record ClearValues(float red, float green, float blue, float alpha, float depth, int stencil) {
    static final ClearValues DEFAULT = new ClearValues(0, 0, 0, 0, 1, 0);

    ClearValues with(Command.ClearColor color) {
        return new ClearValues(color.red(), color.green(), color.blue(), color.alpha(), depth, stencil);
    }

    ClearValues with(Command.ClearDepth changed) {
        return new ClearValues(red, green, blue, alpha, changed.depth(), stencil);
    }

    ClearValues with(Command.ClearStencil changed) {
        return new ClearValues(red, green, blue, alpha, depth, changed.stencil());
    }
}
