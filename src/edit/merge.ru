# Merges terms as `owltwin merge` does. Apply it to each file with
#   robot query --input FILE --update THIS-FILE --output FILE

PREFIX owl: <http://www.w3.org/2002/07/owl#>
PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#>
PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>
PREFIX skos: <http://www.w3.org/2004/02/skos/core#>
PREFIX oboInOwl: <http://www.geneontology.org/formats/oboInOwl#>
PREFIX obo: <http://purl.obolibrary.org/obo/>

# A retired term is marked in the file that declares it.
DELETE { ?old owl:deprecated ?was }
INSERT { ?old owl:deprecated true }
WHERE { %MERGES%
  ?old a ?kind . OPTIONAL { ?old owl:deprecated ?was }
  FILTER (?atHome || EXISTS { ?old ?label ?text FILTER (?label IN (%LABELS%)) })
};

# Links between two names that become one would lead from the survivor to itself.
DELETE { ?one ?property ?other }
WHERE { %LINKS%
  ?one ?property ?other
  FILTER (?property NOT IN (rdf:type, owl:inverseOf, %STAYING%))
  FILTER (STRSTARTS(STR(?property), STR(skos:)) || NOT EXISTS { ?property a owl:ObjectProperty })
};
DELETE { ?one rdfs:subClassOf ?restriction }
WHERE { %LINKS%
  ?one rdfs:subClassOf ?restriction . ?restriction owl:someValuesFrom ?other
};

# The survivor takes the retired label as a synonym.
DELETE { ?old ?label ?text . ?axiom owl:annotatedTarget ?text }
INSERT { ?old ?label ?marked . ?axiom owl:annotatedTarget ?marked . ?new ?synonym ?text }
WHERE { %MERGES%
  ?old ?label ?text
  FILTER (?label IN (%LABELS%) && isLiteral(?text) && !STRSTARTS(LCASE(STR(?text)), "obsolete "))
  OPTIONAL { ?axiom owl:annotatedSource ?old ; owl:annotatedProperty ?label ; owl:annotatedTarget ?text }
  BIND (CONCAT("obsolete ", STR(?text)) AS ?plain)
  BIND (IF(LANG(?text) = "", STRDT(?plain, DATATYPE(?text)), STRLANG(?plain, LANG(?text))) AS ?marked)
  BIND (IF(EXISTS { ?new ?own ?same FILTER (?own IN (%LABELS%) && STR(?same) = STR(?text)) }, ?none,
    IF(?label = skos:prefLabel || ?isConcept, skos:altLabel, oboInOwl:hasExactSynonym)) AS ?synonym)
};

# A synonym that only repeats the survivor's label is dropped.
DELETE { ?old ?synonym ?text }
WHERE { %MERGES%
  ?old ?synonym ?text . ?new ?label ?same
  FILTER (?synonym IN (%SYNONYMS%) && ?label IN (%LABELS%) && STR(?same) = STR(?text))
  FILTER NOT EXISTS { ?axiom owl:annotatedSource ?old ; owl:annotatedProperty ?synonym ; owl:annotatedTarget ?text }
};

# Every use of a retired name becomes one of its survivor.
DELETE { ?subject ?property ?old }
INSERT { ?subject ?property ?new }
WHERE { %MERGES%
  ?subject ?property ?old FILTER (?property != owl:annotatedSource)
};
DELETE { ?subject ?old ?value }
INSERT { ?subject ?new ?value }
WHERE { %MERGES%
  ?subject ?old ?value
};
%EXPANSIONS%
# "A is A and X" says no more than that A lies below X.
DELETE { ?term owl:equivalentClass ?definition }
INSERT {
  ?new rdfs:subClassOf ?upper .
  ?copy a owl:Axiom ; owl:annotatedSource ?new ; owl:annotatedProperty rdfs:subClassOf ; owl:annotatedTarget ?upper .
  ?copy ?note ?value
}
WHERE {
  { SELECT ?term ?new ?definition ?upper ?axiom (IF(BOUND(?axiom), BNODE(), ?none) AS ?copy) WHERE { %MEMBERS%
    ?term owl:equivalentClass ?definition . ?definition owl:intersectionOf ?list .
    ?list rdf:rest*/rdf:first ?new , ?upper FILTER (?upper != ?new)
    OPTIONAL { ?axiom owl:annotatedSource ?term ; owl:annotatedTarget ?definition }
  } }
  OPTIONAL {
    ?axiom owl:annotatedSource ?term ; owl:annotatedTarget ?definition ; ?note ?value
    FILTER (?note NOT IN (rdf:type, owl:annotatedSource, owl:annotatedProperty, owl:annotatedTarget))
  }
};

# The survivor keeps one logical definition.
DELETE { ?old owl:equivalentClass ?definition }
WHERE { %MERGES%
  ?old owl:equivalentClass ?definition FILTER (?losesDefinition && isBlank(?definition))
};

# It takes the comments of one retired term, if it has none.
DELETE { ?old rdfs:comment ?text . ?axiom owl:annotatedSource ?old }
INSERT { ?new rdfs:comment ?text . ?axiom owl:annotatedSource ?new }
WHERE {
  { SELECT ?new (IRI(MIN(STR(?term))) AS ?old) WHERE { %MEMBERS%
    ?term rdfs:comment ?any FILTER NOT EXISTS { ?new rdfs:comment ?own }
  } GROUP BY ?new }
  FILTER (BOUND(?old))
  ?old rdfs:comment ?text
  OPTIONAL { ?axiom owl:annotatedSource ?old ; owl:annotatedProperty rdfs:comment ; owl:annotatedTarget ?text }
};

# It takes all else, apart from what speaks of the retired entry itself.
DELETE { ?old ?moved ?value . ?axiom owl:annotatedSource ?old }
INSERT { ?new ?property ?value . ?axiom owl:annotatedSource ?new }
WHERE { %MERGES%
  ?old ?property ?value
  FILTER (?property NOT IN (rdfs:comment, %LABELS%, %STAYING%))
  FILTER (!?keepsText || ?property NOT IN (%TEXT_DEFINITIONS%))
  BIND (?property = rdf:type && ?value IN (owl:Class, owl:ObjectProperty, owl:DatatypeProperty,
    owl:AnnotationProperty, owl:NamedIndividual, skos:Concept) AS ?isDeclaration)
  BIND (IF(?isDeclaration, ?none, ?property) AS ?moved)
  OPTIONAL {
    ?axiom owl:annotatedSource ?old ; owl:annotatedProperty ?property ; owl:annotatedTarget ?value
    FILTER (!?isDeclaration)
  }
};

# Axioms that have become trivial go, and so does one that an annotated axiom now repeats.
DELETE { ?new ?property ?new }
WHERE { %MERGES%
  ?new ?property ?new
  FILTER (?property IN (rdfs:subClassOf, rdfs:subPropertyOf, owl:equivalentClass, owl:equivalentProperty, owl:sameAs))
};
DELETE { ?subject rdfs:subClassOf ?bare }
WHERE { %MERGES%
  { ?new rdfs:subClassOf ?bare } UNION { ?bare owl:someValuesFrom ?new } UNION { ?bare owl:onProperty ?new }
  ?bare owl:onProperty ?property ; owl:someValuesFrom ?filler . ?subject rdfs:subClassOf ?bare .
  ?axiom owl:annotatedSource ?subject ; owl:annotatedProperty rdfs:subClassOf ; owl:annotatedTarget ?twin .
  ?twin owl:onProperty ?property ; owl:someValuesFrom ?filler
  FILTER NOT EXISTS { ?own owl:annotatedTarget ?bare }
};

# The annotations of a dropped axiom go with it.
DELETE { ?axiom ?note ?value }
WHERE { %MEMBERS%
  ?axiom owl:annotatedSource ?term ; owl:annotatedProperty ?property ; owl:annotatedTarget ?target ; ?note ?value
  FILTER NOT EXISTS { ?term ?property ?target }
};
%SWEEPS%
# The retired term says what became of it.
INSERT { ?old ?property ?value . ?property a owl:AnnotationProperty }
WHERE { %MARKS%
  ?old owl:deprecated true
};
# The OWL API gives these two properties their labels whenever it reads them from OBO.
INSERT { ?property rdfs:label ?text }
WHERE { VALUES (?property ?text) { (obo:IAO_0100001 "term replaced by") (oboInOwl:hasExactSynonym "has_exact_synonym") }
  FILTER (%IS_OBO% && EXISTS { ?term ?property ?value } && NOT EXISTS { ?property rdfs:label ?own })
};
INSERT { ?synonym a owl:AnnotationProperty }
WHERE { %MERGES%
  ?new ?synonym ?text FILTER (?synonym IN (oboInOwl:hasExactSynonym, skos:altLabel))
}
