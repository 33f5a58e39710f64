#include "course/people/roster_columns.h"

#include "base/pattern.h"
#include "course/people/spelling.h"

#define TOP_ROWS 50

/*
 * A title is matched by its letters and digits, run together and without accents. The words are
 * English, German, French, Spanish, Portuguese, Italian and Dutch.
 */
static struct {
    struct pattern title;
    enum id_kind kind;
    const char *meaning;
} columns[COLUMN_COUNT] = {
    [COLUMN_ID] = {{.expression = "^(id|identifi(er|ant|cador|cativo|catore|catie|ceerder))$"},
                   .kind = ID_BARE_WORD},
    [COLUMN_ORG_ID] = {{.expression = "^orgdefinedid$"}, .kind = ID_NUMBER},
    [COLUMN_LOGIN] = {{.expression = "^(username|login|loginid|netid|andrewid|benutzername|"
                                     "anmeldename|nomdutilisateur|nombredeusuario|usuario|"
                                     "nomedeusuario|nomedeutilizador|identificacaodeusuario|"
                                     "nomeutente|gebruikersnaam)$"},
                      .kind = ID_LOGIN},
    [COLUMN_USER_ID] = {{.expression = "^userid$"}, .kind = ID_BARE_WORD},
    [COLUMN_NUMBER] = {{.expression = "^(idnumber|student(id|number|no|nummer|enid)|sid|idnummer|"
                                      "matrikel(nummer|nr)|matriculation(number|no)|teilnehmerid|"
                                      "numerodidentification|(numero|no|n|code)d?etudiant|"
                                      "numerodeid|iddel?(estudiante|alumno)|iddoaluno|matricula|"
                                      "numerodeidentificacao|matricola|codiceidentificativo|"
                                      "idstudente)$"},
                       .kind = ID_NUMBER},
    [COLUMN_SIS_NUMBER] = {{.expression = "^sis(user)?id$"}, .kind = ID_NUMBER},
    [COLUMN_SIS_LOGIN] = {{.expression = "^sisloginid$"}, .kind = ID_LOGIN},
    [COLUMN_GIT] = {{.expression = "^git(hub|lab)(username|login)?$"}, .kind = ID_GIT},
    [COLUMN_EMAIL] = {{.expression = "^(e?mail(address|adresse|adres)?|(adresse(de)?)?courriel|"
                                     "adresse(de)?e?mail|(direccion(de)?)?(correo(electronico)?|"
                                     "email)|enderecodeemail|indirizzoemail)$"},
                      .kind = ID_EMAIL},
    [COLUMN_NAME] = {{.expression = "^(name|fullname|student|studentname|vollstandigername|"
                                    "nomcomplet|nom(br)?ecompleto|(volledige)?naam)$"},
                     .meaning = "name"},
    [COLUMN_FIRST_NAME] = {{.expression = "^(firstname|givenname|vorname|prenom|nom(br)?e|"
                                          "nomeproprio|voornaam)$"},
                           .meaning = "first name"},
    [COLUMN_LAST_NAME] = {{.expression = "^(lastname|surname|familyname|nachname|nom(defamille)?|"
                                         "apellidos?|sobrenome|apelido|cognome|achternaam)$"},
                          .meaning = "last name"},
    [COLUMN_TEAM] = {{.expression = "^(team(name)?|equipe|equipo)$"}, .meaning = "team"},
    [COLUMN_GROUP] = {{.expression = "^(group(s|name)?|gruppen?|groupes?|grupos?|gruppo|groep)$"},
                      .meaning = "group"},
    [COLUMN_DUE] = {{.expression = "^(due|duedate|deadline|falligkeitsdatum|abgabetermin|"
                                   "datederemise|fechadeentrega|datadeentrega|termineconsegne|"
                                   "uitersteinleverdatum)$"},
                    .meaning = "deadline"},
    [COLUMN_EXTENSION] = {{.expression = "^(extension(duedate)?|verlangerung)$"},
                          .meaning = "deadline"},
    [COLUMN_STATUS] = {{.expression = "^(status|statut|estado|estatus|stato)$"},
                       .meaning = "extension"},
    [COLUMN_SUBMITTED] = {{.expression = "^(submitted(at|on)?|submission(time|date)|"
                                         "lastmodifiedsubmission|zuletztgeandertabgabe|"
                                         "dernieremodification(travailremis|remise)|"
                                         "ultimamodificacion(entrega|envio)|"
                                         "ultima(modificacao|atualizacao|alteracao)"
                                         "(envio|submissao)|ultimamodifica(consegna|invio)|"
                                         "laatstgewijzigdinzending)$"},
                          .meaning = "time of the upload"},
    [COLUMN_ADJUST] = {{.expression = "^adjust(ment)?(points|pts)?$"}, .meaning = "adjustment"},
    [COLUMN_REASON] = {{.expression = "^reason$"}, .meaning = "reason"},
};

static struct roster_header read_titles(const sheet *rows, size_t row)
{
    const struct strings *cells = &rows->items[row].cells;
    struct roster_header header = {.row = row};
    bool has_id = false;
    for (size_t i = 0; i < cells->count; i++) {
        OWNED_STRINGS words = spelling_words(cells->items[i]);
        OWNED char *title = spelling_joined(&words, 0, "");
        for (enum column column = 0; column < COLUMN_COUNT; column++) {
            if (header.places[column] > 0 || !pattern_match(&columns[column].title, title, NULL))
                continue;
            header.places[column] = i + 1;
            header.known++;
            has_id |= column < COLUMN_NAME;
        }
    }
    return has_id ? header : (struct roster_header){0};
}

struct roster_header roster_find_header(const sheet *rows)
{
    struct roster_header best = {0};
    for (size_t row = 0; row < rows->count && row < TOP_ROWS; row++) {
        struct roster_header found = read_titles(rows, row);
        if (found.known > best.known)
            best = found;
    }
    return best;
}

char roster_find_separator(const char *text)
{
    char best = ',';
    size_t most = 0;
    for (const char *separator = ",;\t|"; *separator != '\0'; separator++) {
        OWNED_SHEET rows = sheet_split(text, *separator, TOP_ROWS);
        size_t known = roster_find_header(&rows).known;
        if (known > most) {
            most = known;
            best = *separator;
        }
    }
    return best;
}

enum id_kind column_id_kind(enum column column)
{
    return columns[column].kind;
}

const char *column_meaning(enum column column)
{
    return columns[column].meaning;
}
