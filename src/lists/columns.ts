import { type Field, type Kind, OPTIONS, type RawRow } from "./raw-list.js";

interface Column {
  /** Missing where the name only gives away what the file lists. */
  field?: Field;
  kind?: Kind;
  /** A second column for the same field is then a mistake. */
  isSure?: boolean;
  /** Beside another column for its field it holds something else, as an album does beside a track. */
  isLastResort?: boolean;
}

/** Every name that a column or a JSON field can have, as `plain` spells it. For one field, the earlier is preferred. */
const COLUMNS: [names: string, column: Column][] = [
  ["show(title|name)", { field: "object", kind: "other" }],
  ["(object|name|title)s?|objectname", { field: "object", isSure: true }],
  ["(film|movie)s?", { field: "object", kind: "film", isSure: true }],
  ["(game|song)s?", { field: "object", kind: "other", isSure: true }],
  ["(film|movie)(title|name|titel)|filmes?|peliculas?|фильмы?", { field: "object", kind: "film" }],
  ["(game|app|song|track|book)(title|name)|spiele?|jeux?|juegos?|jogos?|игр[аы]", { field: "object", kind: "other" }],
  ["(item|media|primary)(title|name)|titel|titre|titulo|nom|nombre|nome|название", { field: "object" }],
  ["original(title|name)", { field: "object", isLastResort: true }],
  [
    "((tv)?show|series|book|boardgame|videogame|track|album|episode|person)(s|title|name)?",
    { field: "object", kind: "other", isLastResort: true },
  ],
  ["(film|movie|show|item|media|start)?(release)?year|yearreleased|jahr|annee|ano|год", { field: "year" }],
  ["(film|movie)?(releasedate(monthdayyear)?|released)", { field: "year" }],
  ["(title|media|item)?type|kind|medium", { field: "kind" }],
  ["category", { field: "kind" }],
  ["ur[il]", { field: "kind" }],
  ["letterboxd.*", { kind: "film" }],
  ["isbn(13|uid)?|bookid|(steam)?appid|playtime(forever)?|isinstalled|numplays|yearpublished|isrc", { kind: "other" }],
  ["levels|rdv|rdvlevel|threshold", { field: "level", isSure: true }],
  ...OPTIONS.map((field): [string, Column] => [field, { field, isSure: true }]),
];
const PATTERNS = COLUMNS.map(([names, column]) => ({ pattern: new RegExp(`^(?:${names})$`), column }));
const PREFERENCE = COLUMNS.map(([, column]) => column);

/** What a cell of a `kind` column says. IMDb writes its title types in the user's language. */
const KINDS: [words: RegExp, kind: Kind][] = [
  [/^(tv|tele|feature|short|kurz|fernseh|spiel)?(movie|filme?|short)s?$|^(tvspecial|video|documentary)$/, "film"],
  [/^(pelicula|фильм|courtmetrage|cortometraje|curtametragem)|^https?(boxdit|letterboxdcom)/, "film"],
  [/^(?!http).*(serie|episod|season|show|game|book|song|track|album|music|podcast)|^tv$/, "other"],
];
const LONGEST_NAME = 40;

export function columnNamed(name: string): Column | undefined {
  const spelling = name.length > LONGEST_NAME ? "" : plain(name);
  return PATTERNS.find(({ pattern }) => pattern.test(spelling))?.column;
}

/** What a row's cells mean, from their names. */
export class Layout {
  /** The field that two columns claim, if any. */
  readonly twice: Field | undefined;
  readonly unknown: string[];
  private readonly columns: (Column & { at: number })[];

  constructor(names: string[]) {
    const found = names.map(columnNamed);
    const all = PREFERENCE.flatMap((column) => {
      const at = found.indexOf(column);
      return at < 0 ? [] : { ...column, at };
    });
    const sure = found.flatMap((column) => (column?.isSure && column.field) || []);
    this.twice = sure.find((field, at) => sure.indexOf(field) !== at);
    this.columns = all.filter(
      (column) => !column.isLastResort || column === all.find(({ field }) => field === column.field),
    );
    this.unknown = names.filter(
      (name, at) => name.trim() !== "" && !this.columns.some((column) => column.at === at && column.field),
    );
  }

  /** Where the preferred column for a field is. */
  indexOf(field: Field): number | undefined {
    return this.columns.find((column) => column.field === field)?.at;
  }

  /** The row's own word on its kind counts most, then its title's column, then any other column. */
  read(line: number, cells: (string | null | undefined)[], kindOfList?: Kind): RawRow {
    const fields: RawRow["fields"] = {};
    const kinds: { said?: Kind; title?: Kind; other?: Kind } = { other: kindOfList };
    for (const { field, kind, at } of this.columns) {
      const cell = cells[at];
      if (!field) kinds.other ??= kind;
      else if (field === "kind") kinds.said ??= kindNamed(cell ?? "");
      else if (cell !== undefined && !fields[field]) {
        fields[field] = cell;
        if (field === "object") kinds.title = kind;
      }
    }
    return { line, fields, kind: kinds.said ?? kinds.title ?? kinds.other };
  }
}

function kindNamed(cell: string): Kind | undefined {
  const spelling = plain(cell.slice(0, LONGEST_NAME));
  return KINDS.find(([words]) => words.test(spelling))?.[1];
}

function plain(name: string): string {
  return name
    .normalize("NFD")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");
}
