package dev.millrace.gl.internal.driver;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.lang.module.ModuleFinder;
import java.lang.module.ModuleReader;
import java.lang.module.ModuleReference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.lwjgl.system.Configuration;

/**
 * Finds LWJGL's native libraries when they are modules. LWJGL looks for them as resources, but Java leaves out a module
 * that no other requires.
 */
final class Natives {
    private static final List<String> MODULES = List.of("org.lwjgl.natives", "org.lwjgl.opengl.natives");
    private static boolean offered;

    private Natives() {}

    /** Unpacks those that Java has left out into a folder that lasts as long as the process, for LWJGL to search. */
    static synchronized void offerUnresolvedModules() throws IOException {
        if (offered || !Configuration.class.getModule().isNamed()) {
            return;
        }
        String[] modulePath = System.getProperty("jdk.module.path", "").split(File.pathSeparator, -1);
        // The system's modules include an application's when jlink has made the runtime.
        ModuleFinder finder = ModuleFinder.compose(
                ModuleFinder.ofSystem(),
                ModuleFinder.of(Stream.of(modulePath)
                        .filter(entry -> !entry.isEmpty())
                        .map(Path::of)
                        .toArray(Path[]::new)));
        List<ModuleReference> unresolved = MODULES.stream()
                .filter(name -> ModuleLayer.boot().findModule(name).isEmpty())
                .map(finder::find)
                .flatMap(Optional::stream)
                .toList();
        if (!unresolved.isEmpty()) {
            Path folder = Files.createTempDirectory("millrace-lwjgl");
            folder.toFile().deleteOnExit();
            for (ModuleReference module : unresolved) {
                unpack(module, folder);
            }
            String others = Configuration.LIBRARY_PATH.get("");
            Configuration.LIBRARY_PATH.set(others.isEmpty() ? folder.toString() : others + File.pathSeparator + folder);
        }
        offered = true;
    }

    private static void unpack(ModuleReference module, Path folder) throws IOException {
        try (ModuleReader reader = module.open()) {
            for (String name : reader.list().toList()) {
                if (name.matches(".*\\.(so|dylib|dll)")) {
                    Path file = folder.resolve(name.substring(name.lastIndexOf('/') + 1));
                    file.toFile().deleteOnExit();
                    try (InputStream library = reader.open(name).orElseThrow()) {
                        Files.copy(library, file);
                    }
                }
            }
        }
    }
}
