"""What `loadcomp status --json` prints, and the screens draw."""

from typing import Literal, NotRequired

from typing_extensions import TypedDict

from loadcomp.documents.assessment import AssessmentDoc, CauseDoc, Outcome, ReasonDoc, StateName
from loadcomp.documents.loading import AboardDoc, Source

SensorExtra = Literal["gust_m_s", "angle_deg", "profile", "latitude_deg", "longitude_deg", "mean_deg"]


class GaugeDoc(TypedDict):
    share: float | None
    state: StateName
    set_by: CauseDoc
    source: Source
    seconds_to_limit: float | None
    trend: Literal["rising", "falling", "steady"]


class PoseDoc(TypedDict):
    reach_m: float
    height_m: float
    slew_deg: float


class LoadRangeDoc(TypedDict):
    least_t: float
    most_t: float


class LiftGaugeDoc(GaugeDoc):
    gear: str
    name: str
    value_t: float
    limit_t: float | None
    to_land_t: float
    tip_m: list[float]
    pose: PoseDoc | None
    pose_text: str
    angle_deg: float | None
    picked_from: str | None
    estimate: LoadRangeDoc | None  # if the load is not weighed or entered, but shown by her heel or trim


class WindGaugeDoc(GaugeDoc):
    """While a load hangs, the limit may be that lift's. There is none if she fails in a calm."""

    value_m_s: float | None
    limit_m_s: float | None
    is_for_lift: bool


class LengthGaugeDoc(GaugeDoc):
    value_m: float
    limit_m: float | None


class OwnLimitDoc(GaugeDoc):
    """Her list, freeboard, draft or trim."""

    id: str
    name: str
    value: float
    limit: float
    unit: Literal["m", "deg"]


class GaugesDoc(TypedDict):
    lifts: list[LiftGaugeDoc]
    wind: WindGaugeDoc
    kg: LengthGaugeDoc
    ice: LengthGaugeDoc | None
    limits: list[OwnLimitDoc]


class EnteredDoc(TypedDict):
    """One thing that rests on the crew's word."""

    id: str
    name: str
    amount: str
    age_s: float | None
    old: bool
    estimated: bool


class StandingDoc(TypedDict):
    """How she stands, live or in a what-if. `assessment` is of her condition alone, as `check` would give it."""

    state: StateName
    verdict: Outcome
    reasons: list[ReasonDoc]
    assessment: AssessmentDoc
    gauges: GaugesDoc
    aboard: AboardDoc
    entered: list[EnteredDoc]


class NoticeDoc(TypedDict):
    id: str
    text: str


class AlertDoc(NoticeDoc):
    priority: str
    acknowledged: bool
    flashing: bool
    sounding: bool


class ActionDoc(TypedDict):
    """`state` is hers once it is done."""

    text: str
    effect: str
    state: StateName


class SensorDoc(TypedDict):
    measures: str
    value: float | None
    unit: str
    stale: bool
    name: str
    age_s: float | None
    fault: str
    port: str
    channel: str
    fallback: bool
    gust_m_s: NotRequired[float | None]
    angle_deg: NotRequired[float | None]
    profile: NotRequired[float | None]
    latitude_deg: NotRequired[float | None]
    longitude_deg: NotRequired[float | None]
    mean_deg: NotRequired[float | None]


class PortDoc(TypedDict):
    id: str
    url: str
    protocol: str
    device: str  # the gateway or server, once it has shown what it is
    connected: bool
    fault: str
    received: int
    rejected: int


class EstimateDoc(TypedDict):
    gm_m: float
    uncertainty_m: float


class FlagDoc(NoticeDoc):
    urgent: bool


class MeasuredDoc(TypedDict):
    """What the boat herself says. Each uncertainty is half the width of a 90 % interval."""

    gm_m: float | None
    gm_uncertainty_m: float | None
    basis: str | None
    calculated_gm_m: float | None
    from_lifts: EstimateDoc | None
    lifts_pooled: int
    from_roll: EstimateDoc | None
    roll_period_s: float | None
    roll_coefficient: float | None
    roll_calibrated: bool
    roll_calibrated_by: str | None
    why_no_roll_estimate: str | None
    unexplained_heel_deg: float | None
    unexplained_trim_deg: float | None
    unexplained_draft_m: float | None
    gm_loss_m: float
    flags: list[FlagDoc]


class UnenteredDoc(TypedDict):
    """The worst plausible cause of a lasting list, trim or draft."""

    kind: Literal["ice", "water", "weight"]
    place: str
    weight_t: float
    rate_t_h: float
    text: str


class StepDoc(TypedDict):
    """What one undo takes back, and who entered it: a paired device, a screen, or neither."""

    id: str
    text: str
    device: str | None
    screen: str | None
    warnings: list[str]


class StatusDoc(StandingDoc):
    """The service's present state. `actions` is null while they are being worked out."""

    time: str
    late_s: float  # by how long the watch's next update is overdue
    vessel_data: str
    alerts: list[AlertDoc]
    missed_alarms: list[NoticeDoc]
    actions: list[ActionDoc] | None
    sensors: list[SensorDoc]
    ports: list[PortDoc]
    measured: MeasuredDoc
    judged: Literal["as declared", "as measured"]  # which condition sets the state and the limits
    unentered: list[UnenteredDoc]
    seconds_to_failure: float | None  # if that goes on growing
    last_entry: str | None
    steps: list[StepDoc]  # the latest few, newest last


class NoWatchDoc(TypedDict):
    """Her status while the service cannot read her files."""

    state: Literal["unknown"]
    no_watch: str
    """Why, and what to mend."""
    alerts: list[AlertDoc]
    assessment: None
    sensors: list[SensorDoc]
