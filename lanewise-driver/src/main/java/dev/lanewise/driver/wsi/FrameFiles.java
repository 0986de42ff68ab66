package dev.lanewise.driver.wsi;

import dev.lanewise.driver.session.Session;
import dev.lanewise.image.Image;
import dev.lanewise.image.Png;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.Location;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicInteger;

/** Saves what is presented, for {@code --frames}. No file is replaced, since several processes may share the folder. */
final class FrameFiles {
    private static final AtomicInteger LAST = new AtomicInteger();

    private FrameFiles() {}

    static void save(Session session, Image frame) {
        Path folder = session.options().frames();
        if (folder == null) {
            return;
        }
        byte[] png = Png.encode(frame);
        try {
            Files.createDirectories(folder);
            Files.write(createNext(folder), png);
        } catch (IOException e) {
            session.report(Finding.error(
                    Kind.INPUT, Location.of(folder.toString()), "cannot save a frame: " + e.getMessage()));
        }
    }

    private static Path createNext(Path folder) throws IOException {
        while (true) {
            try {
                return Files.createFile(
                        folder.resolve(String.format(Locale.ROOT, "frame-%05d.png", LAST.incrementAndGet())));
            } catch (FileAlreadyExistsException _) {
                // An earlier run or another process has this number.
            }
        }
    }
}
