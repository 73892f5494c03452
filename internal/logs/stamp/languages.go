package stamp

// These are the words of dates, in lower case and without a final dot, as the locales of glibc and CLDR write them
// in Czech, Danish, Dutch, English, Finnish, French, German, Greek, Hungarian, Italian, Norwegian, Polish, Portuguese,
// Romanian, Russian, Spanish, Swedish, Turkish and Ukrainian.

// monthNames starts with January. No name is that of two months.
var monthNames = [...]string{
	"ene enero gen gennaio ian ianuarie jan janeiro januar januari january január janv janvier jän jänner led leden ledna oca " +
		"ocak sty styczeń stycznia tammi tammikuu tammikuuta ιαν ιανουάριος ιανουαρίου січ січень січня янв январь января",
	"feb febbraio febr febrero februar februari februarie february február fev fevereiro févr février helmi helmikuu " +
		"helmikuuta lut lutego luty úno únor února şub şubat φεβ φεβρουάριος φεβρουαρίου лют лютий лютого фев февр февраль " +
		"февраля",
	"bře březen března maalis maaliskuu maaliskuuta maart maerz mar marca march mars mart martie marts marzec marzo março mrt " +
		"mrz márc március mär märz μάρ μάρτιος μαρ μαρτίου бер березень березня мар март марта",
	"abr abril apr april aprile aprilie avr avril dub duben dubna huhti huhtikuu huhtikuuta kwi kwiecień kwietnia nis nisan " +
		"ápr április απρ απρίλιος απριλίου апр апрель апреля кві квіт квітень квітня",
	"kvě květen května mag maggio mai maio maj maja may mayo mayıs mei máj május touko toukokuu toukokuuta μάι μάιος μαΐ " +
		"μαΐου май мая тра трав травень травня",
	"cze czerwca czerwiec giu giugno haz haziran iun iunie juin jun june junho juni junio jún június kesä kesäkuu kesäkuuta " +
		"čen červen června čvn ιουν ιουνίου ιούν ιούνιος июн июнь июня чер черв червень червня",
	"heinä heinäkuu heinäkuuta iul iulie juil juillet jul julho juli julio july júl július lip lipca lipiec lug luglio tem " +
		"temmuz čec července červenec čvc ιουλ ιουλίου ιούλ ιούλιος июл июль июля лип липень липня",
	"ago agosto août aug august augusti augustus augusztus ağu ağustos elo elokuu elokuuta sie sierpień sierpnia srp srpen " +
		"srpna αυγ αυγούστου αύγ αύγουστος авг август августа сер серп серпень серпня",
	"eyl eylül sep sept september septembre septembrie septiembre set setembro settembre syys syyskuu syyskuuta szept " +
		"szeptember wrz wrzesień września zář září σεπ σεπτέμβριος σεπτεμβρίου вер вересень вересня сен сент сентябрь сентября",
	"eki ekim loka lokakuu lokakuuta oct october octobre octombrie octubre okt oktober október ott ottobre out outubro paź " +
		"październik października říj říjen října οκτ οκτωβρίου οκτώβριος жов жовт жовтень жовтня окт октябрь октября",
	"kas kasım lis listopad listopada listopadu marras marraskuu marraskuuta noiembrie nov november novembre novembro " +
		"noviembre νοέ νοέμβριος νοε νοεμβρίου лис лист листопад листопада ноя нояб ноябрь ноября",
	"ara aralık dec december decembrie des desember dez dezember dezembro dic dicembre diciembre déc décembre gru grudnia " +
		"grudzień joulu joulukuu joulukuuta pro prosince prosinec δεκ δεκέμβριος δεκεμβρίου гру груд грудень грудня дек декабрь " +
		"декабря",
}

// weekdayNames starts with Sunday.
var weekdayNames = [...]string{
	"dim dimanche dom domenica domingo du dum duminică ne neděle nie niedz niedziela paz pazar so sonntag su sun sunday " +
		"sunnuntai sunnuntaina sön söndag sø søn søndag v vasárnap zo zondag κυρ κυριακή воскресенье вс нд неділя",
	"h hétfő lu lun lundi lunedì lunes luni ma maanantai maanantaina maandag man mandag mo mon monday montag mån måndag " +
		"pazartesi po pon pondělí poniedziałek pzt seg segunda δευ δευτέρα пн понедельник понеділок",
	"di dienstag dinsdag k kedd ma mar mardi martedì martes marți sal salı ter terça ti tiistai tiistaina tir tirs tirsdag " +
		"tis tisdag tue tuesday wt wto wtorek út úterý τρί τρίτη τρι вт вторник вівторок",
	"ke keskiviikko keskiviikkona mer mercoledì mercredi mi mie miercuri mittwoch mié miércoles on ons onsdag qua quarta st " +
		"středa sze szerda wed wednesday wo woensdag çar çarşamba çrş śr śro środa τετ τετάρτη середа ср среда",
	"cs csütörtök czw czwartek do donderdag donnerstag gio giovedì jeu jeudi jo joi jue jueves per perşembe prş qui quinta " +
		"thu thursday to tor tors torsdag torstai torstaina čt čtvrtek πέμ πέμπτη πεμ четвер четверг чт",
	"cum cuma fr fre fredag freitag fri friday p pe perjantai perjantaina pią piątek pt pá pátek péntek sex sexta ven " +
		"vendredi venerdì vi vie viernes vin vineri vr vrijdag παρ παρασκευή пʼятниця пт пятница",
	"cmt cts cumartesi la lauantai lauantaina lör lördag lø lør lørdag sa sab sabato sam samedi samstag sat saturday sb so " +
		"sob sobota szo szombat sáb sábado sâm sâmbătă za zaterdag σάβ σάββατο σαβ сб суббота субота",
}

// linkingWords stand between a weekday, a date and its time of day.
const linkingWords = "a à alle às den kl klo la las o om ore um v στις в г о р"
