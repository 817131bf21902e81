import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.formats.FunctionalSyntaxDocumentFormat;
import org.semanticweb.owlapi.io.FileDocumentSource;
import org.semanticweb.owlapi.model.IRI;
import org.semanticweb.owlapi.model.MissingImportHandlingStrategy;
import org.semanticweb.owlapi.model.OWLException;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.model.OWLOntologyCreationException;
import org.semanticweb.owlapi.model.OWLOntologyIRIMapper;
import org.semanticweb.owlapi.model.OWLOntologyLoaderConfiguration;
import org.semanticweb.owlapi.model.OWLOntologyManager;

/**
 * Writes the axioms of files and folders to the first argument, in functional syntax, so that every
 * reasoner gets the same text. An import is looked for among those files, and nowhere else.
 */
final class Join {
  private Join() {}

  public static void main(String[] arguments) throws IOException, OWLException {
    List<File> files = new ArrayList<>();
    for (int place = 1; place < arguments.length; place++) {
      try (Stream<Path> paths = Files.walk(Path.of(arguments[place]))) {
        paths.filter(path -> path.toString().matches(".*\\.(owl|ofn|omn|owx|ttl|rdf|xml)"))
            .sorted()
            .forEach(path -> files.add(path.toFile()));
      }
    }
    // RDF can be read only with the declarations of its imports, so the first pass finds those.
    Map<IRI, IRI> places = new HashMap<>();
    for (File file : files) {
      for (IRI name : load(file, Map.of()).getOntologyID().getOntologyIRI().asSet()) {
        places.put(name, IRI.create(file));
      }
    }
    OWLOntologyManager manager = OWLManager.createOWLOntologyManager();
    OWLOntology joined = manager.createOntology(IRI.create("urn:joined"));
    for (File file : files) {
      manager.addAxioms(joined, load(file, places).getAxioms());
    }
    manager.saveOntology(joined, new FunctionalSyntaxDocumentFormat(), IRI.create(new File(arguments[0])));
  }

  private static OWLOntology load(File file, Map<IRI, IRI> places) throws OWLOntologyCreationException {
    OWLOntologyManager manager = OWLManager.createOWLOntologyManager();
    IRI nowhere = IRI.create(new File(file, "missing"));
    OWLOntologyIRIMapper mapper = name -> places.getOrDefault(name, nowhere);
    manager.getIRIMappers().set(mapper);
    OWLOntologyLoaderConfiguration lenient =
        new OWLOntologyLoaderConfiguration().setMissingImportHandlingStrategy(MissingImportHandlingStrategy.SILENT);
    return manager.loadOntologyFromOntologyDocument(new FileDocumentSource(file), lenient);
  }
}
